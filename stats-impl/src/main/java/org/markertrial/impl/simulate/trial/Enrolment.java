package org.markertrial.impl.simulate.trial;

import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.PatientRows;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.numerics.random.Draws;

/** Says who arrives, when, and which arm they are put in. */
public interface Enrolment {
    /** Begins a new trial. */
    default void start(Draws draws) {}

    /**
     * Brings in the patients from one place up to another. Each is randomised, and given an outcome, before the next
     * arrives, as seeds rest on that order of the draws.
     */
    void enrol(int from, int to, OutcomeModel outcomes, Draws draws);

    /** Assigns this trial's patients who have not yet been drawn in another way. */
    default void reallocate(Allocation allocation) {
        throw new UnsupportedOperationException();
    }

    /** Reports on the enrolment up to a calendar time. */
    default void measure(double time, ObjDoubleConsumer<Simulation.Measure> record) {}

    /** The patients who were observed, with what this enrolment knows of them. */
    GeneratedTrial list(PatientRows rows, boolean withArms, Draws draws);
}
