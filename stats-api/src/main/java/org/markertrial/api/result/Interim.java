package org.markertrial.api.result;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Limits;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Require;

/**
 * What an interim analysis hands on: all that the next look, or a conditional power, needs of it.
 *
 * @param nextLook the trial's looks up to and including this one, for {@link AnalysisOptions#withLook}
 * @param reachable the information at which the trial is expected to end; empty unless its patients cannot give that which was planned
 */
public record Interim(
        InterimLook nextLook, List<Scale> scales, List<Statistic> statistics, Map<String, Double> reachable) {
    /** What the estimates on one endpoint are, and which direction is good. */
    public record Scale(String endpoint, Analysis.Measure measure, AnalysisOptions.Benefit benefit) {}

    /**
     * Where one test stands. A ratio is given by its logarithm.
     *
     * @param z positive for benefit
     * @param testStdError the standard error that z implies, which for a score test is that under the null hypothesis
     * @param criticalValue that which the test would have without interim looks
     * @param patients with {@code information}, those in its population; 0 if they are not known
     */
    public record Statistic(
            String claim,
            double z,
            double estimate,
            double stdError,
            double testStdError,
            double nullValue,
            double criticalValue,
            double patients,
            double information) {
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
            Require.notNegative("information", information);
        }
    }

    public Interim {
        scales = Require.some("interim", scales, Limits.HYPOTHESES);
        statistics = List.copyOf(statistics);
        reachable = Collections.unmodifiableMap(new TreeMap<>(reachable));
        reachable.values().forEach(amount -> Require.notNegative("reachable", amount));
    }
}
