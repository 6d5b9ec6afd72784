package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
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
@RecordBuilder
public record CompareOptions(
        @Nullable Integer n,
        @Nullable Double power,
        int trials,
        long seed,
        SizeOptions.Method method,
        List<String> names)
        implements CompareOptionsBuilder.With {
    public CompareOptions {
        names = List.copyOf(names);
        Require.that(n == null || power == null, "n", "Give `n` or `power`, not both.");
        Require.countIfGiven("n", n, 2);
        Require.ifGiven("power", power, Require::share);
        Require.between("trials", trials, 0, Limits.RESAMPLES);
    }

    /** Designs are sized for the default power. */
    public static CompareOptions defaults() {
        return new CompareOptions(
                null, null, (int) SimulationOptions.DEFAULT_TRIALS, 1, SizeOptions.Method.AUTO, List.of());
    }
}
