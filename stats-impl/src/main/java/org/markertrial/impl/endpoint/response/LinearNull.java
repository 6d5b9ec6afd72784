package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.markertrial.impl.endpoint.NullModel;

/** No effect in a subset with a normal outcome. An assignment's score and information give its chi-square exactly. */
final class LinearNull implements NullModel {
    /** The least share of a sum of squares that is taken to be left, so that a perfect fit has a finite statistic. */
    private static final double LEAST_LEFT = 1e-12;

    /** What an assignment leaves of its sum of squares if the strata and covariates explain it. */
    private static final double ALIASED = 1e-7;

    /** The subset's patients, each with its position in the whole sample as its row. */
    private final ResponseSample sample;

    private final Projection projection;
    private final double[] residuals;
    private final double squares;

    LinearNull(ResponseSample sample) {
        this.sample = sample;
        projection = sample.projection();
        residuals = LeastSquares.residuals(sample, projection);
        squares = projection.dot(residuals, residuals);
    }

    /** The log likelihood of so many patients at its maximum, given their residual sum of squares and their total one. */
    static double logLikelihood(double patients, double left, double whole) {
        return -patients / 2 * (Math.log(2 * Math.PI * Math.max(left, LEAST_LEFT * whole) / patients) + 1);
    }

    private double chiSquare(double score, double information) {
        return information < ALIASED || squares == 0
                ? 0
                : -sample.size() * Math.log1p(-Math.min(1 - LEAST_LEFT, score * score / (information * squares)));
    }

    @Override
    public double signedRoot(IntUnaryOperator treated) {
        double[] left = projection.residuals(
                Arrays.stream(sample.row).map(treated).asDoubleStream().toArray());
        double score = projection.dot(left, residuals);
        return Math.copySign(Math.sqrt(chiSquare(score, projection.dot(left, left))), score);
    }

    @Override
    public void score(double[][] treated, int size, double[] score, double[] information) {
        Arrays.fill(score, 0);
        for (int i = 0; i < residuals.length; i++) {
            NullModel.add(score, residuals[i], treated[sample.row[i]], size);
        }
        projection.leave(i -> treated[sample.row[i]], information, new double[size]);
    }

    @Override
    public Standing against(double target, double score, double information) {
        return chiSquare(score, information) >= target ? Standing.REACHES : Standing.BELOW;
    }
}
