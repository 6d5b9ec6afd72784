package org.markertrial.impl.endpoint.response;

/**
 * A multiple of the difference between two arms' means, with what its t tests need.
 *
 * @param freedom the residual degrees of freedom of the model that estimates it
 */
record MeanDifference(double value, Arm first, Arm second, double freedom) {
    /**
     * What one arm adds to the variance of an estimate.
     *
     * @param squares its residual sum of squares
     * @param unit what it would add if every patient's variance were 1
     * @param variance what it adds by its own residuals: the HC2 variance
     * @param fittedExactly the part of {@code unit} from patients who have no residual, such as one who is alone in the arm
     */
    record Arm(double squares, double freedom, double unit, double variance, double fittedExactly) {
        /** With no strata or covariates. */
        static Arm of(double patients, double squares) {
            double unit = 1 / patients;
            return patients > 1
                    ? new Arm(squares, patients - 1, unit, unit * squares / (patients - 1), 0)
                    : new Arm(squares, 0, unit, 0, unit);
        }

        private Arm times(double weight) {
            double square = weight * weight;
            return new Arm(squares, freedom, square * unit, square * variance, square * fittedExactly);
        }
    }

    MeanDifference times(double weight) {
        return new MeanDifference(weight * value, first.times(weight), second.times(weight), freedom);
    }

    /** Its variance, for an outcome of unit variance. */
    double unit() {
        return first.unit + second.unit;
    }

    double squares() {
        return first.squares + second.squares;
    }
}
