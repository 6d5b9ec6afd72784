package org.markertrial.impl.plan;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.EffectScale;
import org.markertrial.impl.rule.EffectTest;

/**
 * The estimates at which a planned trial would just reach its boundaries (docs/methods-monitoring.md, "The effect scale").
 * The standard error of a difference of rates changes with the difference, so there the test itself is made.
 *
 * @param rates the trial at this look, if its outcome is a response
 */
record BoundaryEstimates(EffectTest test, @Nullable AsymptoticModel rates, Supplier<EffectScale> scale) {
    /** Null if no response rate gives this z. */
    @Nullable
    Double effect(double z) {
        if (rates == null) {
            return scale.get().effect(z);
        }
        int sign = test.margin(rates::patients).sign();
        return where(rates, data -> sign * test.z(data), sign * z, test::estimate);
    }

    /** Of an inefficacy boundary as the plan gives it; null if no response rate gives that estimate. */
    @Nullable
    Double z(double bound) {
        return rates == null
                ? Double.valueOf(scale.get().zOfBound(bound))
                : where(rates, test::estimate, EffectScale.estimate(bound, test.margin(rates::patients)), test::z);
    }

    /** One figure of the expected counts, at the rate where another, which rises with that rate, has a value. */
    private @Nullable Double where(
            AsymptoticModel stage,
            ToDoubleFunction<AnalysisData> given,
            double value,
            ToDoubleFunction<AnalysisData> wanted) {
        DoubleUnaryOperator excess = by -> given.applyAsDouble(BinaryData.expected(stage, test.moved(), by)) - value;
        try {
            int side = excess.applyAsDouble(0) < 0 ? 1 : -1;
            double by = side * Solve.firstReach(size -> side * excess.applyAsDouble(side * size), 1.0 / 64, 1);
            return Double.isFinite(by) ? wanted.applyAsDouble(BinaryData.expected(stage, test.moved(), by)) : null;
        } catch (NotAnalysable noStatistic) {
            return null;
        }
    }
}
