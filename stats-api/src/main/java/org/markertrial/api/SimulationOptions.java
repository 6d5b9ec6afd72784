package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.internal.Require;

/**
 * What is simulated: this many trials at each size.
 *
 * @param perTrial whether every trial's own statistics and claims are kept
 */
@RecordBuilder
public record SimulationOptions(List<TrialSize> sizes, long trials, long seed, boolean perTrial)
        implements SimulationOptionsBuilder.With {
    public static final long DEFAULT_TRIALS = 10_000;

    public SimulationOptions {
        sizes = Require.some("n", sizes, Limits.POINTS);
        Require.between("trials", trials, 1, Limits.TRIALS);
        Require.that(
                !perTrial || sizes.size() == 1,
                "per_trial",
                "`per_trial` takes one size, not " + sizes.size() + ". Simulate each size on its own.");
    }

    public static SimulationOptions of(TrialSize size, long trials, long seed) {
        return new SimulationOptions(List.of(size), trials, seed, false);
    }
}
