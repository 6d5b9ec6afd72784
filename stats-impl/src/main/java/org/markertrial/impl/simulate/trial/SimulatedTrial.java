package org.markertrial.impl.simulate.trial;

import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.rule.Staging;

/** A trial that is generated and then cut, again and again. Each thread has its own. */
public interface SimulatedTrial {
    /** Starts a new trial, whose patients come from this stream. */
    void start(Draws draws);

    /** The data at a look, counted from 0, that is planned at a fraction of the information. Looks must increase, and the last is at 1, or at the factor by which the size has been raised. */
    Observation cut(int look, double fraction);

    /** Whether the last cut met its conditions. If not, its data are all that the trial could ever give. */
    default boolean reached() {
        return true;
    }

    /** Allocates later patients in another way. A survival trial draws them all before its first look, so it cannot. */
    default void reallocate(Allocation allocation) {
        throw new UnsupportedOperationException();
    }

    /** Begins the second stage of a trial that has {@link Staging stages}, with the patients that a selection calls for. */
    default void select(Selection selection) {
        throw new UnsupportedOperationException();
    }

    /** Adds nothing more to these cells after the last cut: in one experimental arm, or with 0 in all the arms. */
    void close(Cells cells, int arm);

    /** Reports on the trial as it stood at the last cut. */
    void measure(ObjDoubleConsumer<Simulation.Measure> record);

    /** The patients at the last cut; {@code withArms} adds their strategy arms. */
    GeneratedTrial generated(boolean withArms);

    /** The same patients on a later endpoint of a scenario that has several. */
    default TrialData endpoint(int index) {
        throw new UnsupportedOperationException();
    }

    /** The calendar time of the last cut, if the trial has a calendar. */
    default OptionalDouble time() {
        return OptionalDouble.empty();
    }
}
