package org.markertrial.impl.endpoint.response;

import org.markertrial.impl.endpoint.BorrowingContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/**
 * The t test of a weighted sum of means or of models' differences, in which each arm has its own variance: Welch's test,
 * and with strata or covariates the HC2 variance (docs/methods-tests.md, "A mean").
 */
final class WelchTest {
    /** A variance with fewer degrees of freedom is so rough that Satterthwaite's, which rest on it, can be far too many. */
    private static final int FEW = 9;

    private final Sum estimated = new Sum();
    private final Sum ifAllEqual = new Sum();
    private double value;
    private double fewest = Double.POSITIVE_INFINITY;

    /** A sum of independent variances. */
    private static final class Sum {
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

    void addEstimate(double part) {
        value += part;
    }

    /** Adds one arm's part of the variance, and what that would be if every patient's variance were 1. */
    void addVariance(double part, double unit, double freedom) {
        estimated.add(part, freedom);
        ifAllEqual.add(unit, freedom);
        fewest = Math.min(fewest, freedom);
    }

    /** It stands in for a classical test. With a very small arm, its degrees of freedom are at most Bell and McCaffrey's. */
    Contrast against(double nullValue, Contrast classical) {
        double freedom = fewest < FEW ? Math.min(estimated.freedom(), ifAllEqual.freedom()) : estimated.freedom();
        return estimated.variance > 0
                ? new Test(new StudentContrast(value, nullValue, Math.sqrt(estimated.variance), freedom), classical)
                : classical;
    }

    private record Test(StudentContrast estimator, Contrast classical) implements BorrowingContrast {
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
