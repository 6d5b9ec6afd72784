package org.markertrial.impl.analyze;

import java.util.function.DoubleUnaryOperator;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.response.ResponseData;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.text.AnalysisFinding;

/**
 * Turns the effects in the groups that an imperfect assay sees into those in the true groups
 * (docs/methods-strategy.md, "An imperfect assay").
 */
public final class AssayCorrection {
    private static final double STEP = 1e-6;

    private final double sensitivity;
    private final double specificity;
    private final double seen;
    private final double seenVariance;

    private AssayCorrection(AnalysisOptions options, AnalysisData observed) {
        sensitivity = options.sensitivity();
        specificity = options.specificity();
        double patients = observed.patients(Cells.KNOWN);
        seen = observed.patients(Cells.POSITIVE) / patients;
        seenVariance = seen * (1 - seen) / patients;
        Require.that(
                seen > 1 - specificity + 2 * STEP && seen < sensitivity - 2 * STEP,
                "sensitivity",
                Words.percent(seen) + " of the patients test positive, but with this `sensitivity` and `specificity`"
                        + " that share must lie between " + Words.percent(1 - specificity) + " and "
                        + Words.percent(sensitivity) + ".");
    }

    public static boolean asked(AnalysisOptions options) {
        return options.sensitivity() < 1 || options.specificity() < 1;
    }

    /** Refuses a correction that was asked for where there is none. */
    public static void refuse(AnalysisOptions options, String where) {
        Require.that(
                !asked(options),
                "sensitivity",
                "Estimates cannot be corrected for `sensitivity` and `specificity` " + where + ".");
    }

    /** Adds the true groups' effects to a report. */
    public static AssayCorrection apply(AnalysisOptions options, AnalysisData observed, double tail, Report report) {
        if (!(observed instanceof ResponseData)) {
            refuse(options, "with a survival endpoint or from published estimates");
        }
        if (Measures.ratio(report.measure())) {
            refuse(options, "on the scale of a ratio");
        }
        AssayCorrection correction = new AssayCorrection(options, observed);
        Estimate positive = observed.effectBeside(Band.POSITIVE, TestMethod.WALD, tail);
        Estimate negative = observed.effectBeside(Band.NEGATIVE, TestMethod.WALD, tail);
        report.effect(
                EffectGroup.uncounted("truly positive"),
                correction.mix(positive, negative, correction::positiveWeight, tail));
        report.effect(
                EffectGroup.uncounted("truly negative"),
                correction.mix(
                        positive,
                        negative,
                        share -> correction.positiveWeight(share) - 1 / correction.dilution(share),
                        tail));
        report.narrative()
                .show(
                        "assay: share testing positive, true prevalence, PPV + NPV - 1",
                        correction.seen,
                        correction.prevalence(correction.seen),
                        correction.dilution(correction.seen));
        report.narrative().say(new AnalysisFinding.AssayCorrected(options.sensitivity(), options.specificity()));
        return correction;
    }

    private double prevalence(double share) {
        return (share + specificity - 1) / (sensitivity + specificity - 1);
    }

    private double negativePredictiveValue(double share) {
        return (1 - prevalence(share)) * specificity / (1 - share);
    }

    /** PPV + NPV - 1: the share of the interaction that stays visible. */
    private double dilution(double share) {
        return prevalence(share) * sensitivity / share + negativePredictiveValue(share) - 1;
    }

    private double positiveWeight(double share) {
        return negativePredictiveValue(share) / dilution(share);
    }

    private double slope(DoubleUnaryOperator function) {
        return (function.applyAsDouble(seen + STEP) - function.applyAsDouble(seen - STEP)) / (2 * STEP);
    }

    private Estimate mix(Estimate positive, Estimate negative, DoubleUnaryOperator weightAt, double tail) {
        double weight = weightAt.applyAsDouble(seen);
        double variance = Math.pow(weight * positive.stdError(), 2)
                + Math.pow((1 - weight) * negative.stdError(), 2)
                + Math.pow(slope(weightAt) * (positive.value() - negative.value()), 2) * seenVariance;
        return Estimate.wald(weight * positive.value() + (1 - weight) * negative.value(), Math.sqrt(variance), tail);
    }

    /** The true interaction. Fieller's interval for the ratio leaves out zero exactly when the visible one does. */
    public Estimate interaction(Estimate visible, double tail) {
        double dilution = dilution(seen);
        double variance = Math.pow(slope(this::dilution), 2) * seenVariance;
        double value = visible.value() / dilution;
        double stdError = Math.sqrt(Math.pow(visible.stdError(), 2) + value * value * variance) / dilution;
        double leading = dilution * dilution - Math.pow(Normal.critical(tail), 2) * variance;
        if (leading <= 0) {
            return new Estimate(value, stdError, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        double middle = visible.value() * dilution;
        DoubleUnaryOperator reach =
                end -> Math.sqrt(Math.max(0, middle * middle - leading * end * (2 * visible.value() - end)));
        return new Estimate(
                value,
                stdError,
                (middle - reach.applyAsDouble(visible.low())) / leading,
                (middle + reach.applyAsDouble(visible.high())) / leading);
    }
}
