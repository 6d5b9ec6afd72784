package org.markertrial.impl.survival;

import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.random.Categorical;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.NotAnalysable;
import org.markertrial.impl.trial.PatientRows;
import org.markertrial.impl.trial.Population;
import org.markertrial.impl.trial.SimulatedTrial;

/** A simulated survival trial. Each patient's whole history is generated once, and then cut at each analysis. */
public final class SurvivalTrial implements SimulatedTrial {
    private final Course course;
    private final Ties ties;
    private final Categorical kindOf;
    private final Piecewise[] hazards;
    private final byte[] cellOfKind;
    private final int n;

    /** The events that the looks are fractions of, the cells that they are counted in, and whether they end the trial. */
    private final double plannedEvents;

    private final int countedCells;
    private final boolean eventDriven;

    private final double[] entry;
    private final double[] exit;
    private final byte[] fails;
    private final byte[] cell;
    private final double[] marker;
    private final double[] closedAt = new double[Cells.COUNT];

    private final double[] cutAt = new double[Cells.COUNT];
    private final double[] times;

    /** Each patient in the cut: the row, then four bits of cell, then one of whether the event is seen. */
    private final int[] entered;

    private final TimeOrder order;
    private final SurvivalSample sample;
    private double now;

    public SurvivalTrial(Population population, int n, TrialSize size, Ties ties) {
        this.n = n;
        this.ties = ties;
        course = new Course(population, n);
        kindOf = new Categorical(population.shares());
        hazards = course.hazards.toArray(Piecewise[]::new);
        cellOfKind = new byte[hazards.length];
        for (int kind = 0; kind < hazards.length; kind++) {
            cellOfKind[kind] = (byte) population.kinds().get(kind).cell();
        }
        Integer events = size.events() != null ? size.events() : size.eventsPositive();
        eventDriven = events != null;
        countedCells = size.eventsPositive() != null ? Cells.POSITIVE : Cells.ALL;
        plannedEvents = events != null
                ? (double) events
                : SurvivalOutlook.atEnd(population, n, false).events(Cells.ALL);
        entry = new double[n];
        exit = new double[n];
        fails = new byte[n];
        cell = new byte[n];
        marker = new double[population.scenario() instanceof ThresholdScenario ? n : 0];
        times = new double[n];

        entered = new int[n];
        order = new TimeOrder(n);
        sample = new SurvivalSample(n, 1);
    }

    /** The continuous marker of the patient with this {@link SurvivalSample#row}. */
    public double marker(int row) {
        return marker[row];
    }

    @Override
    public void generate(Draws draws) {
        Arrays.fill(closedAt, Double.POSITIVE_INFINITY);
        double failing = 1 - course.timeline.censoredShare();
        Arrays.fill(fails, (byte) 1);
        for (int i = 0; i < n; i++) {
            int kind = kindOf.draw(draws);
            cell[i] = cellOfKind[kind];
            entry[i] = course.drawEntry(draws);
            // Dropout at a fixed multiple of a patient's hazard speeds the exit, and decides its kind independently.
            double total = draws.exponential() * failing;
            exit[i] = marker.length == 0 ? hazards[kind].timeOf(total) : total / drawMarker(i, draws);
        }
        for (int i = 0; failing < 1 && i < n; i++) {
            fails[i] = (byte) (draws.uniform() < failing ? 1 : 0);
        }
        double dropout = course.timeline.dropout();
        for (int i = 0; dropout > 0 && i < n; i++) {
            double lost = draws.exponential() / dropout;
            fails[i] = lost < exit[i] ? 0 : fails[i];
            exit[i] = Math.min(lost, exit[i]);
        }
    }

    /** Draws a patient's continuous marker, and gives the hazard that goes with it. */
    private double drawMarker(int patient, Draws draws) {
        marker[patient] = draws.uniform();
        return ((ThresholdScenario) course.population.scenario())
                .hazard(marker[patient], Cells.holds(Cells.TREATED, cell[patient]));
    }

    /** The calendar time of an event, counted from 1; infinite if there are not so many. */
    private double timeOfEvent(long number) {
        int count = 0;
        for (int i = 0; i < n; i++) {
            times[count] = entry[i] + exit[i];
            count += fails[i] & Cells.flag(countedCells, cell[i]);
        }
        return number > count ? Double.POSITIVE_INFINITY : order.select(times, count, (int) number - 1);
    }

    @Override
    public SurvivalEvidence cut(double fraction) {
        now = eventDriven ? Double.POSITIVE_INFINITY : course.plannedEnd();
        if (eventDriven || fraction < 1) {
            now = Math.min(now, timeOfEvent(Math.max(1, Solve.ceiling(fraction * plannedEvents))));
        }
        Arrays.setAll(cutAt, at -> Math.min(now, closedAt[at]));
        int size = 0;
        for (int i = 0; i < n; i++) {
            double until = cutAt[cell[i]];
            // The sign of a difference, not a comparison, so that there is no branch to mispredict.
            int later = (int) (Double.doubleToRawLongBits(until - (entry[i] + exit[i])) >>> 63);
            times[size] = Math.min(exit[i], until - entry[i]);
            entered[size] = i << 5 | cell[i] << 1 | (fails[i] & ~later);
            size += entry[i] <= until ? 1 : 0;
        }
        int[] sorted = order.of(times, size);
        for (int i = 0; i < size; i++) {
            int patient = entered[sorted[i]];
            sample.set(i, times[sorted[i]], patient & 1, patient >> 1 & 15, patient >> 5);
        }
        sample.starts[1] = size;
        if (eventDriven && Double.isInfinite(now)) {
            throw new NotAnalysable(NotAnalysable.Obstacle.EVENTS_NOT_REACHED);
        }
        return new SurvivalEvidence(sample, ties);
    }

    @Override
    public void close(int cells) {
        for (int closing = 0; closing < Cells.COUNT; closing++) {
            closedAt[closing] = Cells.holds(cells, closing) ? Math.min(now, closedAt[closing]) : closedAt[closing];
        }
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        record.accept(Simulation.Measure.PATIENTS, sample.size());
        record.accept(Simulation.Measure.EVENTS, sample.events(Cells.ALL));
        record.accept(
                Simulation.Measure.DURATION,
                Double.isFinite(now)
                        ? now
                        : IntStream.range(0, n)
                                .mapToDouble(i -> entry[i] + exit[i])
                                .max()
                                .orElseThrow());
        double median = KaplanMeier.median(sample, Cells.ALL);
        if (Double.isFinite(median)) {
            record.accept(Simulation.Measure.MEDIAN_SURVIVAL, median);
        }
    }

    @Override
    public PatientRows patients() {
        PatientRows rows = new PatientRows(Endpoint.SURVIVAL, sample.size());
        for (int i = 0; i < sample.size(); i++) {
            double value = marker.length == 0 ? Cells.group(sample.cell[i]).marker() : marker[sample.row[i]];
            rows.add(sample.cell[i], sample.time[i], sample.event[i], value);
        }
        return rows;
    }
}
