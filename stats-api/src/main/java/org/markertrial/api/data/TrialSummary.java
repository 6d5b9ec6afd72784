package org.markertrial.api.data;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.ByMarker;

/**
 * Published treatment effects, treated against control.
 *
 * @param overall the effect in all patients; without it, the groups' hazard ratios are combined by their information,
 *     and their differences by {@code n}
 * @param n each group's patients
 * @param confLevel the two-sided level of the published intervals
 */
@RecordBuilder
public record TrialSummary(
        Scale scale,
        Effect positive,
        @Nullable Effect negative,
        @Nullable Effect overall,
        double confLevel,
        @Nullable ByMarker n)
        implements TrialEvidence, TrialSummaryBuilder.With {
    /** What the estimates are. */
    public enum Scale {
        HAZARD_RATIO,
        DIFFERENCE
    }

    /** An estimate with its interval, or with its standard error (that of the logarithm, for a hazard ratio). */
    public record Effect(
            double estimate,
            @Nullable Double confLow,
            @Nullable Double confHigh,
            @Nullable Double stdError) {
        public Effect {
            Require.finite("estimate", estimate);
            Require.that(
                    (confLow == null) == (confHigh == null) && (confLow == null) != (stdError == null),
                    "std_error",
                    "Give each estimate either `conf_low` and `conf_high`, or `std_error`.");
            Require.ifGiven("std_error", stdError, Require::positive);
            if (confLow != null && confHigh != null) {
                Require.finite("conf_low", confLow);
                Require.finite("conf_high", confHigh);
                Require.value(
                        confLow < estimate && estimate < confHigh,
                        "estimate",
                        estimate,
                        "inside its interval, " + Words.exact(confLow) + " to " + Words.exact(confHigh));
            }
        }

        void requireOn(Scale scale) {
            if (scale == Scale.HAZARD_RATIO) {
                Require.positive("estimate", estimate);
                Require.ifGiven("conf_low", confLow, Require::positive);
            }
        }

        public static Effect of(double estimate, double confLow, double confHigh) {
            return new Effect(estimate, confLow, confHigh, null);
        }

        public static Effect of(double estimate, double stdError) {
            return new Effect(estimate, null, null, stdError);
        }
    }

    public TrialSummary {
        Require.share("conf_level", confLevel);
        if (n != null) {
            Require.positive("n", n.positive());
            Require.positive("n", n.negative());
        }
        for (Effect effect : Arrays.asList(positive, negative, overall)) {
            if (effect != null) {
                effect.requireOn(scale);
            }
        }
    }

    public static TrialSummary of(Scale scale, Effect positive, @Nullable Effect negative) {
        return new TrialSummary(scale, positive, negative, null, 0.95, null);
    }
}
