package org.markertrial.impl.monitoring;

import java.util.function.Supplier;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * One test's boundaries at one look.
 *
 * @param inefficacy as the plan gives it, on its {@code scale}; minus infinity if there is none
 * @param complete whether the test has all its information, and so ends when it is next made
 */
public record Bar(double efficacy, double inefficacy, Monitoring.Scale scale, boolean complete) {
    /** That of a test which has no later look. */
    public static Bar last(double efficacy) {
        return new Bar(efficacy, Double.NEGATIVE_INFINITY, Monitoring.Scale.Z, true);
    }

    /** That of an interim look with no inefficacy boundary. */
    public static Bar efficacyOnly(double efficacy) {
        return new Bar(efficacy, Double.NEGATIVE_INFINITY, Monitoring.Scale.Z, false);
    }

    /**
     * That of an interim look.
     *
     * @param planned the look of the plan whose fixed inefficacy boundary applies
     * @param spent the inefficacy boundary by beta spending; minus infinity if the plan has none
     */
    public static Bar interim(Monitoring monitoring, Claim test, double efficacy, int planned, double spent) {
        SeriesByMarker fixed = monitoring.inefficacy();
        return fixed == null
                ? new Bar(efficacy, spent, Monitoring.Scale.Z, false)
                : new Bar(efficacy, fixed.at(test == Claim.POSITIVE, planned), monitoring.inefficacyScale(), false);
    }

    public boolean advises() {
        return inefficacy > Double.NEGATIVE_INFINITY;
    }

    /** The same bar with both its boundaries as z values. */
    public Bar inZ(Supplier<EffectScale> effects) {
        return scale == Monitoring.Scale.Z
                ? this
                : new Bar(efficacy, effects.get().zOfBound(inefficacy), Monitoring.Scale.Z, complete);
    }
}
