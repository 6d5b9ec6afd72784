package org.markertrial.impl.endpoint.response;

import java.util.ArrayList;
import java.util.List;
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
        double total = 0;
        for (MeanDifference difference : differences) {
            total += 1 / difference.unit();
        }
        List<MeanDifference> parts = new ArrayList<>(differences.size());
        for (MeanDifference difference : differences) {
            parts.add(difference.times(1 / difference.unit() / total));
        }
        return new SumOfDifferences(parts);
    }

    /** With the variance pooled over all the arms. */
    Contrast student(double nullValue) {
        double value = 0;
        double unit = 0;
        double squares = 0;
        double freedom = 0;
        for (MeanDifference part : parts) {
            value += part.value();
            unit += part.unit();
            squares += part.squares();
            freedom += part.freedom();
        }
        if (squares <= 0 || freedom < 1) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return new StudentContrast(value, nullValue, Math.sqrt(unit * squares / freedom), freedom);
    }

    private double pooledVariance() {
        return parts.stream().mapToDouble(MeanDifference::squares).sum()
                / parts.stream().mapToDouble(MeanDifference::freedom).sum();
    }

    /**
     * With each arm's own variance, in place of a classical test. A patient with no residual takes the pooled one. With a very
     * small arm, the degrees of freedom are at most Bell and McCaffrey's.
     */
    Contrast welch(double nullValue, Contrast classical) {
        Satterthwaite estimated = new Satterthwaite();
        Satterthwaite ifAllEqual = new Satterthwaite();
        double value = 0;
        boolean rough = false;
        for (MeanDifference part : parts) {
            value += part.value();
            for (Arm arm : new Arm[] {part.first(), part.second()}) {
                double borrowed = arm.fittedExactly() > 0 ? arm.fittedExactly() * pooledVariance() : 0;
                estimated.add(arm.variance() + borrowed, arm.freedom());
                ifAllEqual.add(arm.unit(), arm.freedom());
                rough |= arm.freedom() < FEW;
            }
        }
        double freedom = rough ? Math.min(estimated.freedom(), ifAllEqual.freedom()) : estimated.freedom();
        return estimated.variance > 0
                ? new Welch(new StudentContrast(value, nullValue, Math.sqrt(estimated.variance), freedom), classical)
                : classical;
    }

    /** A sum of independent variances. */
    private static final class Satterthwaite {
        private double variance;
        private double squares;

        void add(double part, double freedom) {
            variance += part;
            squares += part * part / Math.max(1, freedom);
        }

        double freedom() {
            return variance * variance / squares;
        }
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
