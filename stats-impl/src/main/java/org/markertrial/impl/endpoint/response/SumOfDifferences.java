package org.markertrial.impl.endpoint.response;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.BorrowingContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.response.MeanDifference.Arm;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** The t tests of a sum of independent differences between means (docs/methods-tests.md, "A mean"). */
record SumOfDifferences(List<MeanDifference> parts) {
    /** A variance with fewer degrees of freedom is so rough that Satterthwaite's, which rest on it, can be far too many. */
    private static final int FEW = 9;

    /**
     * Their mean, weighted by their sizes, as in a linear model. Their own variances would give the effect in the group that
     * varies least, and not that in all patients.
     */
    static SumOfDifferences common(List<MeanDifference> differences) {
        double total = new SumOfDifferences(differences).sum(MeanDifference::precision);
        List<MeanDifference> parts = new ArrayList<>(differences);
        parts.replaceAll(part -> part.times(part.precision() / total));
        return new SumOfDifferences(parts);
    }

    private double sum(ToDoubleFunction<MeanDifference> term) {
        double sum = 0;
        for (MeanDifference part : parts) {
            sum += term.applyAsDouble(part);
        }
        return sum;
    }

    private double overArms(ToDoubleFunction<Arm> term) {
        return sum(part -> term.applyAsDouble(part.first()) + term.applyAsDouble(part.second()));
    }

    double pooledVariance() {
        return overArms(Arm::squares) / sum(MeanDifference::freedom);
    }

    /** With the variance pooled over all the arms. */
    Contrast student(double nullValue) {
        double freedom = sum(MeanDifference::freedom);
        double pooled = pooledVariance();
        if (pooled <= 0 || freedom < 1) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return new StudentContrast(
                sum(MeanDifference::value), nullValue, Math.sqrt(pooled * overArms(Arm::unit)), freedom);
    }

    /**
     * With each arm's own variance, in place of a classical test. A patient with no residual takes the pooled one. With a very
     * small arm, the degrees of freedom are at most Bell and McCaffrey's.
     */
    Contrast welch(double nullValue, Contrast classical) {
        ToDoubleFunction<Arm> own =
                arm -> arm.variance() + (arm.fittedExactly() > 0 ? arm.fittedExactly() * pooledVariance() : 0);
        double variance = overArms(own);
        boolean rough = overArms(arm -> arm.freedom() < FEW ? 1 : 0) > 0;
        double freedom = rough ? Math.min(satterthwaite(own), satterthwaite(Arm::unit)) : satterthwaite(own);
        return variance > 0
                ? new Welch(
                        new StudentContrast(sum(MeanDifference::value), nullValue, Math.sqrt(variance), freedom),
                        classical)
                : classical;
    }

    private double satterthwaite(ToDoubleFunction<Arm> variance) {
        return Math.pow(overArms(variance), 2)
                / overArms(arm -> Math.pow(variance.applyAsDouble(arm), 2) / Math.max(1, arm.freedom()));
    }

    private record Welch(StudentContrast estimator, Contrast classical) implements BorrowingContrast {
        @Override
        public double z() {
            return estimator.z();
        }

        @Override
        public double statistic() {
            return estimator.statistic();
        }

        @Override
        public void explain(String name, Narrative narrative) {
            narrative.say(Remark.WELCH_TEST);
            estimator.explain(name, narrative);
        }
    }
}
