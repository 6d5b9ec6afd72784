package org.markertrial.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * The footing on which designs are compared: one size, or else one power.
 *
 * @param trials simulated trials behind each false-positive rate; 0 leaves those out
 * @param method how each size and power is found
 * @param names what to call each design, in their order; empty, or blank for one design, to leave that to the engine
 */
public record CompareOptions(
        @Nullable Integer n,
        @Nullable Double power,
        int trials,
        long seed,
        SizeOptions.Method method,
        List<String> names) {
    public CompareOptions {
        names = List.copyOf(names);
        Require.that(n == null || power == null, "n", "Give `n` or `power`, not both.");
        if (n != null) {
            Require.between("n", n, 2, Limits.TRIAL_SIZE);
        }
        if (power != null) {
            Require.share("power", power);
        }
        Require.between("trials", trials, 0, Limits.RESAMPLES);
    }

    /** With the engine's names for the designs. */
    public CompareOptions(
            @Nullable Integer n, @Nullable Double power, int trials, long seed, SizeOptions.Method method) {
        this(n, power, trials, seed, method, List.of());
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
        return new CompareOptions(value, power, trials, seed, method, names);
    }

    public CompareOptions withPower(@Nullable Double value) {
        return new CompareOptions(n, value, trials, seed, method, names);
    }

    public CompareOptions withTrials(int value) {
        return new CompareOptions(n, power, value, seed, method, names);
    }

    public CompareOptions withSeed(long value) {
        return new CompareOptions(n, power, trials, value, method, names);
    }

    public CompareOptions withMethod(SizeOptions.Method value) {
        return new CompareOptions(n, power, trials, seed, value, names);
    }

    public CompareOptions withNames(List<String> value) {
        return new CompareOptions(n, power, trials, seed, method, value);
    }
}
