package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Bounds;
import org.markertrial.api.Limits;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/**
 * How the last interim look may raise a trial's size (docs/methods-resizing.md). It never lowers it.
 *
 * @param power what the rule aims at; null to take it from the power that a size asks for, or else to use the default
 * @param max the largest size, as a multiple of the planned one
 * @param zone the conditional powers at which the size is raised; null for those from 30% up to {@code power}
 * @param claim the hypothesis whose own test the rule serves; null for the one that the trial is sized for
 * @param stdError that which a blinded rule wants for the claim's estimate, with the arms together. A size or a power
 *     fills it in.
 * @param shares each hypothesis's planned information, as a share of the events or patients that time the looks. A
 *     size or a power fills them in, so that a trial which is simulated in another scenario spends its level as the
 *     real one would.
 */
@RecordBuilder
public record ResizeRule(
        By by,
        @Nullable Double power,
        double max,
        @Nullable Bounds zone,
        @Nullable String claim,
        @Nullable Double stdError,
        @Nullable Map<String, Double> shares)
        implements ResizeRuleBuilder.With {
    private static final double LEAST_PROMISE = 0.3;

    /** What the rule looks at. */
    public enum By {
        /** The prevalence, and the rate, variance or events of all the arms together. The test stays the usual one. */
        BLINDED,
        /** The claim's statistic. The final test then keeps the weights that were planned. */
        CONDITIONAL_POWER
    }

    public ResizeRule {
        Require.ifGiven("power", power, Require::share);
        Require.value(
                max >= 1 && max <= Limits.RESIZE,
                "max",
                max,
                "a multiple of the planned size from 1 to " + Limits.RESIZE + ", such as 1.5");
        if (zone != null) {
            Require.that(by == By.CONDITIONAL_POWER, "zone", "`zone` has no use unless `by` is \"conditional_power\".");
            Require.probability("zone", zone.low());
            Require.that(
                    zone.high() > zone.low() && zone.high() <= 1,
                    "zone",
                    "`zone` must be two conditional powers from 0 to 1, the lower first, such as 0.3 and 0.8.");
        }
        if (by == By.CONDITIONAL_POWER && power != null) {
            double low = zone == null ? LEAST_PROMISE : zone.low();
            Require.value(power > low, "power", power, "above " + Words.exact(low) + ", where the `zone` begins");
        }
        if (shares != null) {
            shares = Collections.unmodifiableMap(new TreeMap<>(shares));
            shares.values().forEach(share -> Require.positive("shares", share));
        }
        Require.ifGiven("std_error", stdError, Require::positive);
        Require.that(
                stdError == null || by == By.BLINDED,
                "std_error",
                "`std_error` has no use unless `by` is \"blinded\".");
    }

    /** One that may double the size. */
    public static ResizeRule of(By by) {
        return new ResizeRule(by, null, 2, null, null, null, null);
    }

    public boolean blinded() {
        return by == By.BLINDED;
    }

    /** The {@code power}, or the default. */
    public double aim() {
        return Objects.requireNonNullElse(power, SizeOptions.defaults().power().get(0));
    }

    /** The conditional powers that raise the size. One that reaches the aim needs no change. */
    public Bounds promising() {
        return zone == null
                ? new Bounds(LEAST_PROMISE, aim())
                : new Bounds(zone.low(), Math.max(zone.low(), Math.min(zone.high(), aim())));
    }
}
