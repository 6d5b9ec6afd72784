package org.markertrial.impl.endpoint.survival;

import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.markertrial.api.design.TestMethod;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.text.Narrative;

/**
 * The test of treatment × marker in a Cox model stratified by marker. Its interval is Wald's, whichever the test.
 *
 * @param stdError computes that of the log ratio of hazard ratios, which is infinite if one of them is
 * @param scoreZ computes the score statistic. A likelihood-ratio test needs neither.
 */
record CoxInteraction(
        TestMethod test,
        double value,
        DoubleSupplier stdError,
        double fullLogLikelihood,
        double commonLogLikelihood,
        DoubleSupplier scoreZ,
        Supplier<DMatrixRMaj> informationMatrix)
        implements Contrast {
    CoxInteraction {
        if (Double.isNaN(value)) {
            throw new NotAnalysable(NotAnalysable.Obstacle.INFINITE_RATIO);
        }
    }

    @Override
    public double z() {
        if (test == TestMethod.WALD && Double.isInfinite(value)) {
            throw new NotAnalysable(NotAnalysable.Obstacle.INFINITE_RATIO);
        }
        return switch (test) {
            case WALD -> -value / stdError.getAsDouble();
            case SCORE -> scoreZ.getAsDouble();
            default -> Math.copySign(Math.sqrt(2 * Math.max(0, fullLogLikelihood - commonLogLikelihood)), -value);
        };
    }

    @Override
    public double information() {
        double error = stdError.getAsDouble();
        return 1 / (error * error);
    }

    @Override
    public Estimate estimate(double tail) {
        return Estimate.wald(value, stdError.getAsDouble(), tail);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(name + ": log ratio of hazard ratios, standard error", value, stdError.getAsDouble());
        narrative.show("log likelihood: with the interaction, without it", fullLogLikelihood, commonLogLikelihood);
        narrative.show(
                "information matrix (treatment in positives, in negatives, covariates)", informationMatrix.get());
    }
}
