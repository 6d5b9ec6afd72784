package org.markertrial.impl.monitoring;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;

/**
 * The estimates at which a planned trial would just reach its boundaries (docs/methods-monitoring.md, "The effect
 * scale"). The standard error of a difference of rates changes with the difference, so there the test itself is made.
 *
 * @param look the share of the trial's information at this look
 * @param fraction the share of the test's own
 */
record BoundaryEstimates(EffectTest test, AsymptoticModel model, double look, double fraction) {
    Margin margin() {
        return test.margin(model::patients);
    }

    private boolean binary() {
        return model.population().scenario().endpoint() == Endpoint.BINARY;
    }

    /** Null if no response rate gives this z. */
    @Nullable
    Double effect(double z) {
        if (binary()) {
            return where(data -> margin().sign() * test.z(data), margin().sign() * z, this::estimate);
        }
        return EffectScale.of(test, model, fraction).effect(z);
    }

    /** Of an inefficacy boundary as the plan gives it; null if no response rate gives that estimate. */
    @Nullable
    Double z(double bound) {
        if (binary()) {
            return where(this::estimate, EffectScale.estimate(bound, margin()), test::z);
        }
        return EffectScale.of(test, model, fraction).zOfBound(bound);
    }

    private double estimate(AnalysisData data) {
        return test.contrast(data).value();
    }

    /** The patients whose response rate is moved. The others keep the scenario's. */
    private Cells moved() {
        return test.claim() == Claim.STRATEGY
                ? Cells.GUIDED
                : test.claim() == Claim.INTERACTION ? Cells.POSITIVE.treated() : Cells.TREATED;
    }

    /** One figure of the expected counts, at the rate where another, which rises with that rate, has a value. */
    private @Nullable Double where(
            ToDoubleFunction<AnalysisData> given, double value, ToDoubleFunction<AnalysisData> wanted) {
        AsymptoticModel stage = model.atLook(look);
        DoubleUnaryOperator excess = by -> given.applyAsDouble(BinaryData.expected(stage, moved(), by)) - value;
        try {
            int side = excess.applyAsDouble(0) < 0 ? 1 : -1;
            double by = side * Solve.firstReach(size -> side * excess.applyAsDouble(side * size), 1.0 / 64, 1);
            return Double.isFinite(by) ? wanted.applyAsDouble(BinaryData.expected(stage, moved(), by)) : null;
        } catch (NotAnalysable noStatistic) {
            return null;
        }
    }
}
