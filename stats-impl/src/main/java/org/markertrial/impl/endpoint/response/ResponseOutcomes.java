package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AnalysisData;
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

/** A binary or normal outcome, which is known as soon as the patient is enrolled. */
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
    private int seen;
    private Cells closed = Cells.NONE;

    public ResponseOutcomes(Population population, Patients patients) {
        this.patients = patients;
        scenario = population.scenario();
        factors = population.factors();
        prognostic = !factors.all().isEmpty();
        names = scenario.marker().names();
        means = new double[2 * names.known().size()];
        Arrays.setAll(means, group -> scenario.first().mean(group >> 1, Cells.TREATED.holds(group)));
        outcome = new double[patients.capacity()];
        observed = ResponseData.of(Measures.usual(scenario.endpoint()), Cells.of(names.all()), factors.strata());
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
                        IntStream.range(0, seen).toArray(),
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
        seen = 0;
        closed = Cells.NONE;
        observed.clear();
    }

    @Override
    public void makeRoom() {
        if (patients.capacity() > outcome.length) {
            outcome = Arrays.copyOf(outcome, patients.capacity());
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
    }

    @Override
    public AnalysisData observe(double time) {
        // Only a trial with a survival endpoint beside this one has times of entry, and it enrols in their order.
        int i = seen;
        for (int n = patients.size(); i < n && patients.entry[i] <= time; i++) {
            if (!closed.holds(patients.cell[i])) {
                observed.add(prognostic ? patients.stratum[i] : 0, patients.cell[i], outcome[i], 1);
            }
        }
        seen = i;
        return observed;
    }

    @Override
    public void close(Cells cells) {
        closed = closed.or(cells);
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        observed.measure(record);
    }

    @Override
    public PatientRows rows() {
        PatientRows rows = new PatientRows(scenario.endpoint(), seen);
        for (int i = 0; i < seen; i++) {
            rows.add(patients.cell[i], outcome[i], continuous ? marker[i] : names.marker(Cells.band(patients.cell[i])));
        }
        return rows;
    }
}
