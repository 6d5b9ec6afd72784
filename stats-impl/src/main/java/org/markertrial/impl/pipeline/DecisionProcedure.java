package org.markertrial.impl.pipeline;

import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.NotAnalysable;

/** Says at each look what may be claimed, and whether the trial goes on. All that it remembers is in the record. */
public interface DecisionProcedure {
    /** The share of the planned information at each look. The last is 1. */
    default List<Double> looks() {
        return List.of(1.0);
    }

    /** The hypotheses that are reported at a look, counted from 0; none at a look that only adapts the trial. */
    List<Hypothesis> hypotheses(int look);

    /**
     * Writes a look's decisions into the record. Throwing {@link NotAnalysable} ends the trial with the claims that it has.
     *
     * @param draws the trial's own stream, for a test that resamples
     */
    void decide(int look, AnalysisData data, TrialRecord record, Draws draws);

    /** Reports what it adds to the averages of a trial, from the data at the last look that was made. */
    default void measure(AnalysisData data, TrialRecord record, ObjDoubleConsumer<Simulation.Measure> measures) {}

    /** Whether its interim looks decide how later patients are allocated, so that no trial can be generated without them. */
    default boolean reallocates() {
        return false;
    }
}
