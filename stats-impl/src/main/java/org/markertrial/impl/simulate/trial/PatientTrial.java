package org.markertrial.impl.simulate.trial;

import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;

/** A trial whose patients pass one by one through enrolment, randomisation and the outcome model, and are then cut. */
public final class PatientTrial implements SimulatedTrial {
    private final Patients patients;
    private final Enrolment enrolment;
    private final OutcomeModel outcomes;
    private final DataCut dataCut;
    private final IntConsumer enrol = this::enrol;

    private Draws draws = new Draws(0, 0);
    private DataCut.Moment moment = new DataCut.Moment(0, true);

    public PatientTrial(Patients patients, Enrolment enrolment, OutcomeModel outcomes, DataCut dataCut) {
        this.patients = patients;
        this.enrolment = enrolment;
        this.outcomes = outcomes;
        this.dataCut = dataCut;
    }

    @Override
    public void start(Draws stream) {
        draws = stream;
        patients.resize(0);
        enrolment.start(draws);
        outcomes.start();
    }

    private void enrol(int total) {
        int from = patients.size();
        patients.resize(total);
        outcomes.makeRoom();
        enrolment.enrol(from, total, outcomes, draws);
        outcomes.finish(from, draws);
    }

    @Override
    public Observation cut(int look, double fraction) {
        moment = dataCut.reach(look, fraction, enrol, draws);

        return outcomes.observe(moment.time());
    }

    @Override
    public boolean reached() {
        return moment.reached();
    }

    @Override
    public void reallocate(Allocation allocation) {
        enrolment.reallocate(allocation);
    }

    @Override
    public void close(Cells cells, int arm) {
        outcomes.close(cells, arm);
        dataCut.close(cells, arm);
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        enrolment.measure(moment.time(), record);
        outcomes.measure(record);
    }

    @Override
    public GeneratedTrial generated(boolean withArms) {
        return enrolment.list(outcomes.rows(), withArms, draws);
    }

    @Override
    public TrialData endpoint(int index) {
        outcomes.endpoint(index).observe(moment.time());
        return enrolment.list(outcomes.endpoint(index).rows(), false, draws).data();
    }

    @Override
    public OptionalDouble time() {
        return outcomes.time();
    }
}
