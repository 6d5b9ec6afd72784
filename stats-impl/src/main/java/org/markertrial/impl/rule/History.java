package org.markertrial.impl.rule;

import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.NotAnalysable;

/**
 * A trial's statistics so far, by their place in {@link TrialPlan#statistics} and by look. They come from real patients,
 * published results, simulated patients or large-sample theory, and a rule cannot tell which.
 */
public interface History {
    /** Positive for benefit; NaN if there is none. Ask at the look itself for any statistic that a later look may need. */
    double z(int hypothesis, int look);

    /** Whether a statistic of the latest look passes a boundary. This can be quicker than finding it. */
    default boolean passes(int hypothesis, int look, CriticalValue boundary) {
        return boundary.passedBy(z(hypothesis, look));
    }

    /** Whether it lies at or below its inefficacy boundary. */
    default boolean futile(int hypothesis, int look, LookBounds bar) {
        return z(hypothesis, look) <= bar.inefficacy();
    }

    /** The information that sets the boundaries in place of the plan's, in a simulated trial whose analyses are cuts. */
    default @Nullable SeenInformation seen() {
        return null;
    }

    /** Notes that a test of those patients could not be computed. */
    default void untested(NotAnalysable obstacle) {}

    /** The patients at the latest look, for a rule that resamples or adapts. Such a rule needs its own large-sample theory. */
    default AnalysisData patients() {
        throw new UnsupportedOperationException();
    }

    /** Those of one stage, counted from 0, at the end of a simulated trial that has stages. */
    default AnalysisData stage(int index) {
        throw new UnsupportedOperationException();
    }
}
