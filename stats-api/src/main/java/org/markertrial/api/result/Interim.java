package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.ByMarker;

/**
 * What an interim analysis hands on: all that the next look, or a conditional power, needs of it.
 *
 * @param nextLook the trial's looks up to and including this one, for {@link AnalysisOptions#withLook}
 * @param reachable the information at which the trial is expected to end, if its patients cannot give that which was planned
 */
public record Interim(
        InterimLook nextLook,
        Analysis.Measure measure,
        AnalysisOptions.Benefit benefit,
        List<Statistic> statistics,
        @Nullable ByMarker reachable) {
    /**
     * Where one test stands. A ratio is given by its logarithm.
     *
     * @param z positive for benefit
     * @param testStdError the standard error that z implies, which for a score test is that under the null hypothesis
     * @param criticalValue that which the test would have without interim looks
     * @param patients those in its population; 0 if they are not known
     */
    public record Statistic(
            Claim claim,
            double z,
            double estimate,
            double stdError,
            double testStdError,
            double nullValue,
            double criticalValue,
            double patients) {
        public Statistic {
            Require.finite("z", z);
            Require.finite("estimate", estimate);
            Require.value(stdError > 0 && Double.isFinite(stdError), "std_error", stdError, "a finite number above 0");
            Require.value(
                    testStdError > 0 && Double.isFinite(testStdError),
                    "test_std_error",
                    testStdError,
                    "a finite number above 0");
            Require.finite("null_value", nullValue);
            Require.finite("critical_value", criticalValue);
            Require.notNegative("patients", patients);
        }
    }

    public Interim {
        statistics = List.copyOf(statistics);
        if (reachable != null) {
            Require.notNegative("reachable", reachable.positive());
            Require.notNegative("reachable", reachable.negative());
        }
        Require.that(
                !nextLook.earlier().positive().isEmpty()
                        && nextLook.earlier().positive().size()
                                == nextLook.earlier().negative().size(),
                "earlier",
                "`earlier` must give both groups' information at each look so far.");
    }
}
