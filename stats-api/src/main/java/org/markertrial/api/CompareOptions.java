package org.markertrial.api;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * The footing on which designs are compared: one size, or else one power.
 *
 * @param trials simulated trials behind each false-positive rate; 0 leaves those out
 * @param method how each size and power is found
 */
public record CompareOptions(
        @Nullable Integer n, @Nullable Double power, int trials, long seed, SizeOptions.Method method) {
    public CompareOptions {
        Require.that(n == null || power == null, "n", "Give `n` or `power`, not both.");
        if (n != null) {
            Require.between("n", n, 2, Limits.TRIAL_SIZE);
        }
        if (power != null) {
            Require.share("power", power);
        }
        Require.between("trials", trials, 0, Limits.RESAMPLES);
    }

    /** With the default method. */
    public CompareOptions(@Nullable Integer n, @Nullable Double power, int trials, long seed) {
        this(n, power, trials, seed, SizeOptions.Method.AUTO);
    }

    /** Designs are sized for the default power. */
    public static CompareOptions defaults() {
        return new CompareOptions(null, null, (int) SimulationOptions.DEFAULT_TRIALS, 1);
    }

    public CompareOptions withN(@Nullable Integer value) {
        return new CompareOptions(value, power, trials, seed, method);
    }

    public CompareOptions withPower(@Nullable Double value) {
        return new CompareOptions(n, value, trials, seed, method);
    }

    public CompareOptions withTrials(int value) {
        return new CompareOptions(n, power, value, seed, method);
    }

    public CompareOptions withSeed(long value) {
        return new CompareOptions(n, power, trials, value, method);
    }

    public CompareOptions withMethod(SizeOptions.Method value) {
        return new CompareOptions(n, power, trials, seed, value);
    }
}
