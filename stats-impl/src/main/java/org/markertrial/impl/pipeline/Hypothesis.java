package org.markertrial.impl.pipeline;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.NotAnalysable;

/** What one population says about the treatment. Each hypothesis has the claim that rejecting it makes. */
public interface Hypothesis {
    /** That all the others are true. It has no test of its own, and is rejected with any of them. */
    Hypothesis ANY = new Hypothesis() {
        @Override
        public Claim claim() {
            return Claim.ANY;
        }

        @Override
        public OptionalDouble statistic(AnalysisData data, int sign) {
            return OptionalDouble.empty();
        }
    };

    Claim claim();

    /** Its own name, if its claim is {@link Claim#NAMED}. */
    default @Nullable String name() {
        return null;
    }

    /** Its endpoint among the scenario's, counted from 0. Its statistic and estimate are given that endpoint's data. */
    default int endpoint() {
        return 0;
    }

    default boolean rejected(TrialRecord record) {
        return record.makes(claim());
    }

    default Cells population() {
        return Cells.ALL;
    }

    /**
     * The statistic as an analysis reports it. Throws {@link NotAnalysable} if these data give none.
     *
     * @param sign 1 if a higher outcome is benefit, -1 if a lower one is
     */
    OptionalDouble statistic(AnalysisData data, int sign);

    /** The same, for a test that also rests on what the trial has decided. */
    default OptionalDouble statistic(AnalysisData data, int sign, TrialRecord record) {
        return statistic(data, sign);
    }

    /** A difference or a log hazard ratio; empty for a test that estimates nothing. */
    default OptionalDouble estimate(AnalysisData data) {
        return OptionalDouble.empty();
    }
}
