package org.markertrial.impl.monitoring;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.scheme.Forecast;
import org.markertrial.impl.survival.SurvivalOutlook;
import org.markertrial.impl.trial.Outlook;

/** Converts between z values and estimates at the information that a planned trial expects; null without a plan. */
public record EffectScale(@Nullable Outlook outlook, ToDoubleFunction<Outlook> information) {
    /** The hazard ratio or difference that gives this z at a fraction of the information. */
    public @Nullable Double effect(double z, double fraction) {
        if (outlook == null) {
            return null;
        }
        double benefit = z / Math.sqrt(fraction * Forecast.checked(information.applyAsDouble(outlook)));
        return outlook instanceof SurvivalOutlook ? Math.exp(-benefit) : benefit;
    }

    public @Nullable Double z(double effect, double fraction) {
        if (outlook == null) {
            return null;
        }
        double benefit = outlook instanceof SurvivalOutlook ? -logRatio(effect) : effect;
        return benefit * Math.sqrt(fraction * Forecast.checked(information.applyAsDouble(outlook)));
    }

    /** The logarithm of an inefficacy boundary that is given as a hazard ratio. */
    public static double logRatio(double bound) {
        Require.value(bound > 0, "inefficacy", bound, "a hazard ratio, above 0, when `inefficacy_scale` is \"effect\"");
        return Math.log(bound);
    }
}
