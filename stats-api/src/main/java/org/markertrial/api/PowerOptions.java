package org.markertrial.api;

import java.util.List;
import org.markertrial.api.internal.Require;

/**
 * The sizes at which power is wanted, and how it is found.
 *
 * @param trials simulated trials at each size whose power is found by simulation
 */
public record PowerOptions(List<TrialSize> sizes, SizeOptions.Method method, int trials, long seed) {
    public PowerOptions {
        sizes = Require.some("n", sizes, Limits.POINTS);
        Require.between("trials", trials, 100, Limits.RESAMPLES);
    }

    public static PowerOptions of(List<TrialSize> sizes) {
        SizeOptions usual = SizeOptions.defaults();
        return new PowerOptions(sizes, usual.method(), usual.trials(), usual.seed());
    }

    public PowerOptions withMethod(SizeOptions.Method value) {
        return new PowerOptions(sizes, value, trials, seed);
    }

    public PowerOptions withTrials(int value) {
        return new PowerOptions(sizes, method, value, seed);
    }

    public PowerOptions withSeed(long value) {
        return new PowerOptions(sizes, method, trials, value);
    }
}
