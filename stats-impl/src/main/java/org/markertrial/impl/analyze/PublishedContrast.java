package org.markertrial.impl.analyze;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.BorrowingContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.text.Narrative;

/**
 * The Wald test of a published estimate.
 *
 * @param printed the interval as it was published, which leaves {@code tail} on each side; null if there was none
 */
public record PublishedContrast(WaldContrast wald, @Nullable Estimate printed, double tail)
        implements BorrowingContrast {
    /** The share of an interval's width by which its two halves may differ, beyond what rounding explains. */
    private static final double ASYMMETRY = 0.15;

    /** {@code name} is what a refusal calls the estimate, whose interval is at {@code confLevel}. */
    public static PublishedContrast of(
            String name, TrialSummary.Effect effect, TrialSummary.Scale on, double confLevel) {
        boolean ratio = on == TrialSummary.Scale.HAZARD_RATIO;
        DoubleUnaryOperator scale = ratio ? Math::log : DoubleUnaryOperator.identity();
        double value = scale.applyAsDouble(effect.estimate());
        double tail = (1 - confLevel) / 2;
        if (effect.stdError() != null) {
            return new PublishedContrast(new WaldContrast(value, effect.stdError(), 0, ratio ? -1 : 1), null, tail);
        }
        double low = scale.applyAsDouble(Objects.requireNonNull(effect.confLow()));
        double high = scale.applyAsDouble(Objects.requireNonNull(effect.confHigh()));
        Require.that(
                Math.abs(high + low - 2 * value) <= ASYMMETRY * (high - low) + rounding(effect, ratio),
                "conf_low",
                "The " + name + " interval, " + Words.exact(effect.confLow()) + " to " + Words.exact(effect.confHigh())
                        + ", is far from symmetric about its estimate, " + Words.exact(effect.estimate())
                        + (ratio ? ", on the log scale of a hazard ratio" : "")
                        + ", so it gives no standard error. Check the figures and `scale`, or give `std_error`.");
        double stdError = ((value - low) + (high - value)) / 2 / Normal.critical(tail);
        return new PublishedContrast(
                new WaldContrast(value, stdError, 0, ratio ? -1 : 1), new Estimate(value, stdError, low, high), tail);
    }

    /** The most that printing the three figures to their decimals, and to two at least, can part the interval's halves. */
    private static double rounding(TrialSummary.Effect effect, boolean ratio) {
        List<Double> figures = List.of(
                effect.estimate(),
                effect.estimate(),
                Objects.requireNonNull(effect.confLow()),
                Objects.requireNonNull(effect.confHigh()));
        int decimals = figures.stream()
                .mapToInt(figure -> BigDecimal.valueOf(figure).scale())
                .reduce(2, Math::max);
        return figures.stream()
                .mapToDouble(figure -> Math.pow(10, -decimals) / 2 / (ratio ? figure : 1))
                .sum();
    }

    @Override
    public double z() {
        return wald.z();
    }

    @Override
    public Contrast against(double nullValue) {
        return new PublishedContrast(
                new WaldContrast(wald.value(), wald.stdError(), nullValue, wald.sign()), printed, tail);
    }

    @Override
    public Contrast estimator() {
        return wald;
    }

    /** At the level at which it was published, the interval is as it was given. */
    @Override
    public Estimate estimate(double asked) {
        return printed != null && Math.abs(asked - tail) < 1e-12 ? printed : wald.estimate(asked);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        wald.explain(name, narrative);
    }
}
