package org.markertrial.impl.analysis;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.WaldContrast;

/** Published estimates in place of data: each is tested by its ratio to its standard error. */
public final class SummaryData implements AnalysisData {
    private final WaldContrast positive;
    private final @Nullable WaldContrast negative;
    private final @Nullable WaldContrast overall;

    public SummaryData(TrialSummary summary, Narrative narrative) {
        positive = contrast("positive", summary.positive(), summary, narrative);
        negative = summary.negative() == null ? null : contrast("negative", summary.negative(), summary, narrative);
        overall = summary.overall() == null ? null : contrast("overall", summary.overall(), summary, narrative);
        narrative.say("The tests are Wald tests of the published estimates, and carry their rounding.");
    }

    private static WaldContrast contrast(
            String name, TrialSummary.Effect effect, TrialSummary summary, Narrative narrative) {
        return contrast(name, effect, summary.scale(), summary.confLevel(), narrative);
    }

    /** The Wald test of a published estimate, whose interval is at {@code confLevel}. */
    public static WaldContrast contrast(
            String name, TrialSummary.Effect effect, TrialSummary.Scale on, double confLevel, Narrative narrative) {
        boolean ratio = on == TrialSummary.Scale.HAZARD_RATIO;
        DoubleUnaryOperator scale = ratio ? Math::log : DoubleUnaryOperator.identity();
        double value = scale.applyAsDouble(effect.estimate());
        Double stdError = effect.stdError();
        if (stdError == null) {
            double below = value - scale.applyAsDouble(Objects.requireNonNull(effect.confLow()));
            double above = scale.applyAsDouble(Objects.requireNonNull(effect.confHigh())) - value;
            stdError = (below + above) / 2 / Normal.critical((1 - confLevel) / 2);
            if (Math.abs(above - below) > 0.15 * (above + below)) {
                narrative.warn(
                        Notice.Code.ASYMMETRIC_INTERVAL,
                        "The " + name + " interval is far from symmetric about its estimate"
                                + (ratio ? " on the log scale" : "")
                                + ", so its standard error is doubtful. Check the figures and `scale`, or give `std_error`.");
            }
        }
        return new WaldContrast(value, stdError, 0, ratio ? -1 : 1);
    }

    /** Published estimates do not say how many patients they rest on. */
    @Override
    public double patients(Cells cells) {
        return 0;
    }

    @Override
    public boolean inHazardRatios() {
        return positive.sign() < 0;
    }

    @Override
    public Contrast effect(Band group) {
        if (group == Band.POSITIVE) {
            return positive;
        }
        if (negative == null) {
            throw new InvalidInputException("negative", "This design needs the `negative` group's estimate too.");
        }
        return negative;
    }

    @Override
    public Contrast common(List<Band> groups) {
        return overall != null ? overall : AnalysisData.super.common(groups);
    }

    @Override
    public Contrast pooled() {
        if (overall == null) {
            throw new InvalidInputException(
                    "overall", "`overall_test` = \"pooled\" needs the published `overall` estimate.");
        }
        return overall;
    }

    @Override
    public Contrast interaction(TestMethod test) {
        Contrast other = effect(Band.NEGATIVE);
        double variance = 1 / positive.information() + 1 / other.information();
        return new WaldContrast(positive.value() - other.value(), Math.sqrt(variance), 0, positive.sign());
    }

    @Override
    public Contrast strategies(double nullValue, boolean byBand) {
        throw new InvalidInputException("test", "The between-strategy test needs the patients' data, or their counts.");
    }
}
