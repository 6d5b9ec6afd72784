package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.internal.Require;

/**
 * What a trial is sized for.
 *
 * @param power one target, or several for a curve
 * @param trials simulated trials at each trial size that sizing by simulation tries last; where {@code AUTO} falls back
 *     on simulation, it takes at least the default
 * @param claim for a graph, the hypotheses that must all be rejected, or "any" or "every"; empty for the one with most weight
 */
@RecordBuilder
public record SizeOptions(List<Double> power, Method method, int trials, long seed, List<String> claim)
        implements SizeOptionsBuilder.With {
    /** How a size or a power is found; see docs/methods-checks.md. */
    public enum Method {
        /** The formula where it is within 1.5 points of the true power; otherwise moments if they are, or simulation. */
        AUTO,
        /** The papers' formula. */
        FORMULA,
        SIMULATION,
        /** The mean and variance that the test's own statistic has in the scenario. */
        MOMENTS
    }

    public SizeOptions {
        power = Require.some("power", power, Limits.POINTS);
        power.forEach(target -> Require.share("power", target));
        Require.between("trials", trials, 100, Limits.RESAMPLES);
        claim = Require.names("claim", claim);
    }

    public static SizeOptions of(double power) {
        return new SizeOptions(List.of(power), Method.AUTO, (int) SimulationOptions.DEFAULT_TRIALS, 1, List.of());
    }

    public static SizeOptions defaults() {
        return of(0.8);
    }
}
