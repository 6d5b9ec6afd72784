package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;

/**
 * A marker-strategy design: the guided arm treats exactly the marker-positive patients.
 *
 * @param pUnguided the share of patients in the unguided arm
 * @param pTreated the share treated within a randomized unguided arm
 * @param estimator used when the marker is measured in the guided arm only
 * @param prevalence the prevalence, if it is taken as known and not estimated from the trial
 * @param marginalEffect the effect in an unselected population that the between-strategy test allows for
 * @param firstStage patients allocated at the ratios above before the optimal ones are estimated; 0 for one stage
 */
@RecordBuilder
public record StrategyDesign(
        Unguided unguided,
        double pUnguided,
        double pTreated,
        MarkerMeasured markerMeasured,
        TestMethod test,
        double alpha,
        Estimator estimator,
        @Nullable Double prevalence,
        @Nullable Double marginalEffect,
        int firstStage,
        Ties ties,
        Randomization randomization,
        @Nullable Monitoring monitoring)
        implements Design, StrategyDesignBuilder.With {
    /** The unguided arm is randomized, all on the standard treatment, or treated against its marker. */
    public enum Unguided {
        RANDOMIZED,
        STANDARD,
        REVERSE
    }

    /** Whose marker is known. */
    public enum MarkerMeasured {
        ALL,
        GUIDED
    }

    /** EM keeps the implied cell rates inside [0, 1]; the closed form does not. */
    public enum Estimator {
        CLOSED_FORM,
        EM
    }

    public StrategyDesign {
        Monitoring.requireFixedSize(monitoring);
        Require.value(pUnguided > 0 && pUnguided <= 1, "p_unguided", pUnguided, "above 0 and at most 1");
        Require.probability("p_treated", pTreated);
        Require.level("alpha", alpha);
        Require.between("first_stage", firstStage, 0, Limits.TRIAL_SIZE);
        Require.that(
                unguided != Unguided.REVERSE || markerMeasured == MarkerMeasured.ALL,
                "marker_measured",
                "`marker_measured` must be \"all\" in a reverse design, whose unguided arm is treated by marker too.");
        Require.ifGiven("prevalence", prevalence, Require::share);
        Require.ifGiven("marginal_effect", marginalEffect, Require::finite);
        Blocks.require(randomization, "p_unguided", pUnguided);
        if (unguided == Unguided.RANDOMIZED) {
            Blocks.require(randomization, "p_treated", pTreated);
        }
        Require.that(
                markerMeasured == MarkerMeasured.ALL || !randomization.by().contains(Randomization.MARKER),
                "by",
                "`by` cannot name the marker when `marker_measured` is \"guided\", as it is not known at entry.");
        if (monitoring != null) {
            Require.that(
                    firstStage == 0,
                    "monitoring",
                    "A design cannot have both `monitoring` and a `first_stage`, whose new ratios change what each later patient adds.");
            test.requireMonitorable(monitoring);
        }
    }

    public static StrategyDesign defaults() {
        return new StrategyDesign(
                Unguided.RANDOMIZED,
                0.5,
                0.5,
                MarkerMeasured.ALL,
                TestMethod.AUTO,
                0.05,
                Estimator.CLOSED_FORM,
                null,
                null,
                0,
                Ties.EFRON,
                Randomization.SIMPLE,
                null);
    }

    @Override
    public StrategyDesign withPTreated(double value) {
        return StrategyDesignBuilder.With.super.withPTreated(value);
    }

    @Override
    public StrategyDesign withMonitoring(@Nullable Monitoring value) {
        return StrategyDesignBuilder.With.super.withMonitoring(value);
    }
}
