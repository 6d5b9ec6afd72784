package org.markertrial.api;

import java.util.List;
import org.markertrial.api.internal.Require;

/** What is simulated: this many trials at each size. */
public record SimulationOptions(List<TrialSize> sizes, long trials, long seed) {
    public static final long DEFAULT_TRIALS = 10_000;

    public SimulationOptions {
        sizes = Require.some("n", sizes, Limits.POINTS);
        Require.between("trials", trials, 1, Limits.TRIALS);
    }

    public static SimulationOptions of(TrialSize size, long trials, long seed) {
        return new SimulationOptions(List.of(size), trials, seed);
    }
}
