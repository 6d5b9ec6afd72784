package org.markertrial.impl.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.numerics.NormalTail;
import org.markertrial.impl.pipeline.OutcomeModel;
import org.markertrial.impl.pipeline.PatientRows;
import org.markertrial.impl.pipeline.Patients;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.BandNames;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Factors;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.Outcomes;
import org.markertrial.impl.trial.Population;
import org.markertrial.impl.trial.SubsetModel;

/** A binary or normal outcome, which is known as soon as the patient is enrolled. */
public final class ResponseOutcomes implements OutcomeModel {
    private final Patients patients;
    private final Scenario scenario;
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
        names = BandNames.of(scenario);
        means = new double[2 * Outcomes.groups(scenario)];
        Arrays.setAll(means, group -> Outcomes.mean(scenario, group >> 1, Cells.TREATED.holds(group)));
        outcome = new double[patients.capacity()];
        observed =
                ResponseData.of(scenario.endpoint(), Cells.of(Band.ALL).or(Cells.of(names.known())), factors.strata());
        continuous = scenario instanceof ContinuousScenario;
        marker = new double[continuous ? outcome.length : 0];
        sd = scenario.endpoint() == Endpoint.NORMAL ? Outcomes.sd(scenario) : 0;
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

    @Override
    public void draw(int patient, Draws draws) {
        double usual = means[patients.outcomeGroup(patient)];
        if (continuous) {
            marker[patient] = draws.uniform();
            usual = Outcomes.mean(scenario, marker[patient], Cells.TREATED.holds(patients.cell[patient]));
        }
        double mean = shifted(usual, patient);
        outcome[patient] = sd > 0 ? mean + sd * draws.normal() : draws.uniform() < mean ? 1 : 0;
    }

    @Override
    public void place(int patient, double score) {
        double mean = shifted(means[patients.outcomeGroup(patient)], patient);
        outcome[patient] = sd > 0 ? mean + sd * score : NormalTail.above(score) < mean ? 1 : 0;
    }

    private double shifted(double usual, int patient) {
        return prognostic ? factors.shift(usual, patients.effect[patient]) : usual;
    }

    @Override
    public AnalysisData observe(double time) {
        // Only a trial with a survival endpoint beside this one has times of entry, and it enrols in their order.
        for (; seen < patients.size() && patients.entry[seen] <= time; seen++) {
            if (!closed.holds(patients.cell[seen])) {
                observed.add(prognostic ? patients.stratum[seen] : 0, patients.cell[seen], outcome[seen], 1);
            }
        }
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
            rows.add(
                    i,
                    patients.cell[i],
                    outcome[i],
                    0,
                    continuous ? marker[i] : names.marker(Cells.band(patients.cell[i])));
        }
        return rows;
    }
}
