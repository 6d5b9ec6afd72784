package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.PatientRows;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.random.Draws;

/** A binary or normal outcome, which is known a fixed time after entry, unless the patient is lost before then. */
public final class ResponseOutcomes implements OutcomeModel {
    private final Patients patients;
    private final TrialModel scenario;
    private final Factors factors;
    private final boolean prognostic;
    private final double[] means;
    private final BandNames names;
    private double[] outcome;
    private final boolean continuous;
    private final double[] marker;
    private final double sd;
    private final ResponseData observed;

    /** With several experimental arms, the data of each and of control. */
    private final ResponseData[] comparisons;

    private final double delay;
    private final Timeline timeline;

    /** Whether each patient's outcome will never be known. */
    private boolean[] lost;

    /** By {@link Patients#slot}. */
    private final boolean[] closed;

    /** The patients who had arrived when they were last observed, and those of them whose outcome was due. */
    private int arrived;

    private int seen;

    /** Those of the first who were enrolled, as their band and arm were open. */
    private int enrolled;

    private double now;

    public ResponseOutcomes(Population population, Patients patients) {
        this.patients = patients;
        scenario = population.scenario();
        factors = population.factors();
        prognostic = !factors.all().isEmpty();
        names = scenario.marker().names();
        int arms = patients.arms();
        means = new double[arms * names.known().size()];
        Arrays.setAll(
                means, group -> scenario.first().in(group % arms).mean(Math.floorDiv(group, arms), group % arms > 0));
        delay = scenario.first().delay();
        timeline = scenario.timeline();
        lost = new boolean[patients.capacity()];
        closed = new boolean[Cells.COUNT * (arms - 1)];
        outcome = new double[patients.capacity()];
        Supplier<ResponseData> empty =
                () -> ResponseData.of(Measures.usual(scenario.endpoint()), Cells.of(names.all()), factors.strata());
        observed = empty.get();
        comparisons = Stream.generate(empty).limit(arms == 2 ? 0 : arms - 1).toArray(ResponseData[]::new);
        continuous = scenario.marker().continuous();
        marker = new double[continuous ? outcome.length : 0];
        sd = scenario.endpoint() == Endpoint.NORMAL ? scenario.first().sd() : 0;
        if (continuous) {
            observed.offer(this::subsets, row -> marker[row]);
        }
    }

    private SubsetModel subsets() {
        return new ResponseSubsets(
                ResponseSample.of(
                        IntStream.range(0, seen).filter(row -> !lost[row]).toArray(),
                        row -> prognostic ? patients.stratum[row] : 0,
                        row -> patients.cell[row],
                        row -> 1,
                        row -> outcome[row],
                        List.of()),
                Measures.usual(scenario.endpoint()),
                factors.strata() > 0);
    }

    @Override
    public void start() {
        arrived = 0;
        seen = 0;
        enrolled = 0;
        Arrays.fill(closed, false);
        observed.clear();
        for (ResponseData own : comparisons) {
            own.clear();
        }
    }

    @Override
    public void makeRoom() {
        if (patients.capacity() > outcome.length) {
            outcome = Arrays.copyOf(outcome, patients.capacity());
            lost = Arrays.copyOf(lost, outcome.length);
        }
    }

    /** Draws a normal deviate, or for a response a uniform one. {@link #finish} makes it an outcome, in a faster loop. */
    @Override
    public void draw(int patient, Draws draws) {
        if (continuous) {
            marker[patient] = draws.uniform();
        }
        outcome[patient] = sd > 0 ? draws.normal() : draws.uniform();
    }

    @Override
    public void place(int patient, double score) {
        outcome[patient] = sd > 0 ? score : Normal.above(score);
    }

    @Override
    public void finish(int from, Draws draws) {
        for (int i = from, n = patients.size(); i < n; i++) {
            double usual = continuous
                    ? scenario.first().mean(marker[i], Cells.TREATED.holds(patients.cell[i]))
                    : means[patients.outcomeGroup(i)];
            double mean = prognostic ? factors.shift(usual, patients.effect[i]) : usual;
            outcome[i] = sd > 0 ? mean + sd * outcome[i] : outcome[i] < mean ? 1 : 0;
        }
        if (delay * timeline.dropoutHazard() > 0) {
            patients.drawDropout(timeline.dropoutHazard(), draws);
            for (int i = from; i < patients.size(); i++) {
                lost[i] = patients.lost[i] < delay;
            }
        }
        for (int i = from; timeline.censoredShare() > 0 && i < patients.size(); i++) {
            lost[i] = draws.uniform() < timeline.censoredShare();
        }
    }

    /** Patients who have times of entry are enrolled in that order. */
    @Override
    public AnalysisData observe(double time) {
        now = time;
        int n = patients.size();
        int i = seen;
        for (; i < n && patients.entry[i] + delay <= time; i++) {
            if (!closed[patients.slot(i)]) {
                enrolled += i < arrived ? 0 : 1;
                if (!lost[i]) {
                    add(i);
                }
            }
        }
        seen = i;
        for (arrived = Math.max(arrived, seen); arrived < n && patients.entry[arrived] <= time; arrived++) {
            enrolled += closed[patients.slot(arrived)] ? 0 : 1;
        }
        return observed;
    }

    private void add(int patient) {
        int stratum = prognostic ? patients.stratum[patient] : 0;
        observed.add(stratum, patients.cell[patient], outcome[patient], 1);
        for (int arm = 1; arm <= comparisons.length; arm++) {
            if (patients.arm[patient] == 0 || patients.arm[patient] == arm) {
                comparisons[arm - 1].add(stratum, patients.cell[patient], outcome[patient], 1);
            }
        }
    }

    @Override
    public AnalysisData compared(int arm) {
        return comparisons[arm - 1];
    }

    @Override
    public double timeOf(long number, Count count) {
        long known = 0;
        for (int i = 0; i < patients.size(); i++) {
            known += lost[i] ? 0 : patients.flag(i, count);
            if (known == number) {
                return patients.entry[i] + delay;
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void close(Cells cells, int arm) {
        if (cells.size() > 0) {
            patients.slots(cells, arm).forEach(slot -> closed[slot] = true);
        }
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        observed.measure((measure, value) -> {
            if (!Double.isNaN(value)) {
                record.accept(measure, measure == Simulation.Measure.PATIENTS ? enrolled : value);
            }
        });
        if (scenario.dated()) {
            record.accept(Simulation.Measure.DURATION, time().orElseThrow());
        }
        if (scenario.dated() && delay > 0) {
            record.accept(Simulation.Measure.AWAITING, (double) IntStream.range(seen, arrived)
                    .filter(i -> !closed[patients.slot(i)])
                    .count());
        }
    }

    @Override
    public PatientRows rows() {
        PatientRows rows = new PatientRows(scenario.endpoint(), arrived);
        for (int i = 0; i < arrived; i++) {
            int known = i < seen && !lost[i] ? 1 : 0;
            rows.add(
                    i,
                    patients.cell[i],
                    known == 1 ? outcome[i] : 0,
                    known,
                    continuous ? marker[i] : names.marker(Cells.band(patients.cell[i])));
        }
        return rows;
    }

    @Override
    public OptionalDouble time() {
        return !scenario.dated()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Double.isFinite(now) ? now : patients.entry[patients.size() - 1] + delay);
    }
}
