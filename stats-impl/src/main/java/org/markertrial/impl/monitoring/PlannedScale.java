package org.markertrial.impl.monitoring;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.trial.Score;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Measures;

/** Converts between z values and estimates at the information that a planned trial expects; null without a plan. */
public record PlannedScale(
        @Nullable AsymptoticModel model, @Nullable Double margin, ToDoubleFunction<AsymptoticModel> information) {
    /** The hazard ratio or difference that gives this z at a fraction of the information. */
    public @Nullable Double effect(double z, double fraction) {
        if (model == null) {
            return null;
        }
        double benefit = z / Math.sqrt(fraction * Score.checked(information.applyAsDouble(model)));
        return Margin.of(margin, model.population().scenario()).estimateAt(benefit);
    }

    /** An inefficacy boundary as an estimate. It is given as if a higher outcome were benefit, whichever is. */
    public static double estimate(double bound, Margin margin) {
        return margin.sign() > 0 ? bound : Measures.ratio(margin.measure()) ? Math.exp(-logRatio(bound)) : -bound;
    }

    public @Nullable Double z(double effect, double fraction) {
        if (model == null) {
            return null;
        }
        Margin tested = Margin.of(margin, model.population().scenario());
        double benefit = tested.favourable()
                * ((model instanceof SurvivalAsymptotics ? logRatio(effect) : effect) - tested.value());
        return benefit * Math.sqrt(fraction * Score.checked(information.applyAsDouble(model)));
    }

    /** The logarithm of an inefficacy boundary that is given as a hazard ratio. */
    public static double logRatio(double bound) {
        Require.value(bound > 0, "inefficacy", bound, "a hazard ratio, above 0, when `inefficacy_scale` is \"effect\"");
        return Math.log(bound);
    }
}
