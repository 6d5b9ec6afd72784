package org.markertrial.impl.endpoint;

import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;

/** Says what happens to the patients, and how much of that can be seen at a cut. */
public interface OutcomeModel {
    /** Begins a new trial. */
    void start();

    /** Prepares for more patients than were planned, if there are now so many. */
    default void makeRoom() {}

    /** Draws the outcome of a patient who has been randomised. */
    void draw(int patient, Draws draws);

    /** Instead, gives the patient the outcome whose quantile is that of a standard normal score. */
    default void place(int patient, double score) {
        throw new UnsupportedOperationException();
    }

    /** The model of one of the scenario's endpoints, counted from 0. */
    default OutcomeModel endpoint(int index) {
        return this;
    }

    /** Completes the outcomes of the patients from this one on, once all of them have been drawn. */
    default void finish(int from, Draws draws) {}

    /** The data at a calendar time. An outcome that is known at once shows every patient who has been enrolled. */
    Observation observe(double time);

    /** Of the patients who were last observed in a trial with several experimental arms, those of one and of control. */
    default AnalysisData compared(int arm) {
        throw new UnsupportedOperationException();
    }

    /** The calendar time at which a count reaches a number; infinite if it never does. Every patient must have been drawn. */
    double timeOf(long number, Count count);

    /** Shows nothing more of these cells than the last call of {@link #observe} did: in one experimental arm, or with 0 in all the arms. */
    void close(Cells cells, int arm);

    /** Reports on what was last observed. */
    void measure(ObjDoubleConsumer<Simulation.Measure> record);

    /** The patients who were last observed. */
    PatientRows rows();

    /** The calendar time of what was last observed, if outcomes take time. */
    default OptionalDouble time() {
        return OptionalDouble.empty();
    }
}
