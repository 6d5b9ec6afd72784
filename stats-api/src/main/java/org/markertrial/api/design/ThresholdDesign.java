package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/**
 * The biomarker-adaptive threshold design: a continuous marker whose cut-off is unknown.
 *
 * @param alphaOverall procedure A's level for the overall test
 * @param r what procedure B adds to the overall statistic
 */
@RecordBuilder
public record ThresholdDesign(
        Procedure procedure,
        double alpha,
        double alphaOverall,
        double r,
        CutoffSearch search,
        Resampling resampling,
        double pTreated,
        @Nullable Monitoring monitoring,
        Ties ties,
        Randomization randomization,
        CutoffModel cutoffModel)
        implements Design, ThresholdDesignBuilder.With {
    /** The paper's two procedures, and the broad-eligibility design that ignores the marker. */
    public enum Procedure {
        A,
        B,
        BROAD
    }

    /** The model whose best fit estimates the cut-off. */
    public enum CutoffModel {
        /** Only the treatment's effect changes at the cut-off, whatever the marker says of prognosis. */
        PREDICTIVE,
        /** The paper's: the prognosis may change there too, so a prognostic step attracts the estimate. */
        JOINT
    }

    public ThresholdDesign {
        Monitoring.requireFixedSize(monitoring);
        Require.level("alpha", alpha);
        Require.value(
                alphaOverall > 0 && (alphaOverall < alpha || procedure != Procedure.A),
                "alpha_overall",
                alphaOverall,
                "above 0 and below `alpha` (" + Words.exact(alpha) + ")");
        Require.notNegative("r", r);
        Require.share("p_treated", pTreated);
        if (monitoring != null) {
            Require.that(
                    procedure == Procedure.BROAD || !monitoring.stopsForInefficacy(),
                    "inefficacy",
                    "Procedure " + Words.label(procedure)
                            + " cannot stop for `inefficacy`: its interim looks test all patients, who may show nothing although a subset benefits.");
            monitoring.requireOneInefficacy();
        }
        Blocks.require(randomization, "p_treated", pTreated);
        Require.that(
                !randomization.by().contains(Randomization.MARKER),
                "by",
                "`by` cannot name the marker in a threshold design, whose cut-off is not known at entry.");
    }

    public static ThresholdDesign defaults() {
        return new ThresholdDesign(
                Procedure.B,
                0.05,
                0.04,
                2.2,
                CutoffSearch.defaults(),
                Resampling.defaults(),
                0.5,
                null,
                Ties.EFRON,
                Randomization.SIMPLE,
                CutoffModel.PREDICTIVE);
    }

    @Override
    public ThresholdDesign withPTreated(double value) {
        return ThresholdDesignBuilder.With.super.withPTreated(value);
    }

    @Override
    public ThresholdDesign withMonitoring(@Nullable Monitoring value) {
        return ThresholdDesignBuilder.With.super.withMonitoring(value);
    }
}
