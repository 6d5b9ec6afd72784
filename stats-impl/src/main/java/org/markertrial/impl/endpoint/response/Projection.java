package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullModel;
import org.markertrial.impl.model.Cells;

/**
 * Weighted least squares on some terms and an effect for each stratum, by modified Gram-Schmidt. The strata's effects are
 * absorbed, so the cost does not grow with their number. A term that the strata and the earlier terms explain is dropped,
 * as R's lm drops it.
 */
final class Projection {
    /** The share of a term's sum of squares that is taken for rounding error: the square of lm's tolerance. */
    private static final double ALIASED = 1e-14;

    private final int[] starts;
    private final double[] weight;
    private final double[] stratumWeight;

    /** Orthonormal under the weights, and centred in each stratum; all zero for a term that is dropped. */
    private final double[][] basis;

    /** Term j is the sum over k up to j of {@code triangle[j][k]} times basis k. */
    private final double[][] triangle;

    Projection(int[] starts, double[] weight, double[][] terms) {
        this.starts = starts;
        this.weight = weight;
        stratumWeight = new double[starts.length - 1];
        for (int stratum = 0; stratum < stratumWeight.length; stratum++) {
            for (int i = starts[stratum]; i < starts[stratum + 1]; i++) {
                stratumWeight[stratum] += weight[i];
            }
        }
        basis = new double[terms.length][];
        triangle = new double[terms.length][];
        for (int j = 0; j < terms.length; j++) {
            double[] left = shifted(terms[j]);
            double whole = dot(left, left);
            triangle[j] = Arrays.copyOf(reduce(left, j), j + 1);
            double squares = dot(left, left);
            triangle[j][j] = squares > ALIASED * whole ? Math.sqrt(squares) : 0;
            double scale = estimates(j) ? 1 / triangle[j][j] : 0;
            for (int i = 0; i < left.length; i++) {
                left[i] *= scale;
            }
            basis[j] = left;
        }
    }

    /** Less their first, so that a constant leaves exactly nothing and a distant origin costs no digits. */
    private static double[] shifted(double[] values) {
        double[] shifted = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            shifted[i] = values[i] - values[0];
        }
        return shifted;
    }

    /** The weighted sum of products. */
    double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < weight.length; i++) {
            sum += weight[i] * first[i] * second[i];
        }
        return sum;
    }

    /** Takes the strata and the first so many terms out of some values, and returns the parts that the terms took. */
    private double[] reduce(double[] values, int terms) {
        for (int stratum = 0; stratum < stratumWeight.length; stratum++) {
            double sum = 0;
            for (int i = starts[stratum]; i < starts[stratum + 1]; i++) {
                sum += weight[i] * values[i];
            }
            double mean = stratumWeight[stratum] > 0 ? sum / stratumWeight[stratum] : 0;
            for (int i = starts[stratum]; i < starts[stratum + 1]; i++) {
                values[i] -= mean;
            }
        }
        double[] parts = new double[terms];
        for (int k = 0; k < terms; k++) {
            parts[k] = dot(values, basis[k]);
            addTimes(values, -parts[k], basis[k]);
        }
        return parts;
    }

    private static void addTimes(double[] values, double factor, double[] other) {
        for (int i = 0; i < values.length; i++) {
            values[i] += factor * other[i];
        }
    }

    boolean estimates(int term) {
        return triangle[term][term] > 0;
    }

    /** The strata and terms that are estimated. */
    int rank() {
        return stratumWeight.length
                + (int) IntStream.range(0, basis.length).filter(this::estimates).count();
    }

    /** What is left of some values after their regression. */
    double[] residuals(double[] values) {
        double[] left = shifted(values);
        reduce(left, basis.length);
        return left;
    }

    /** The values whose {@link #dot} with an outcome is this weighted sum of its coefficients, by term. */
    double[] estimator(IntToDoubleFunction termWeight) {
        double[] solved = new double[basis.length];
        double[] estimator = new double[weight.length];
        for (int j = 0; j < basis.length; j++) {
            double left = termWeight.applyAsDouble(j);
            for (int k = 0; k < j; k++) {
                left -= triangle[j][k] * solved[k];
            }
            solved[j] = estimates(j) ? left / triangle[j][j] : 0;
            addTimes(estimator, solved[j], basis[j]);
        }
        return estimator;
    }

    /**
     * For each of a batch of 0/1 terms, finds the sum of squares that the regression leaves of it, and a bound on the size of
     * its residuals.
     *
     * @param values gives a row's values of the terms
     */
    void leave(IntFunction<double[]> values, double[] squares, double[] largest) {
        int size = largest.length;
        double[] sum = new double[size];
        Arrays.fill(squares, 0);
        Arrays.fill(largest, 0.5);
        for (int stratum = 0; stratum < stratumWeight.length; stratum++) {
            Arrays.fill(sum, 0);
            for (int i = starts[stratum]; i < starts[stratum + 1]; i++) {
                NullModel.add(sum, weight[i], values.apply(i), size);
            }
            for (int b = 0; stratumWeight[stratum] > 0 && b < size; b++) {
                double share = sum[b] / stratumWeight[stratum];
                squares[b] += sum[b] * (1 - share);
                largest[b] = Math.max(largest[b], share > 0 && share < 1 ? Math.max(share, 1 - share) : 0);
            }
        }
        for (double[] unit : basis) {
            double most = 0;
            Arrays.fill(sum, 0);
            for (int i = 0; i < unit.length; i++) {
                NullModel.add(sum, weight[i] * unit[i], values.apply(i), size);
                most = Math.max(most, weight[i] > 0 ? Math.abs(unit[i]) : 0);
            }
            for (int b = 0; b < size; b++) {
                squares[b] -= sum[b] * sum[b];
                largest[b] += Math.abs(sum[b]) * most;
            }
        }
    }

    /** For each row, the leverage of a unit of its weight. */
    double[] leverages() {
        double[] leverage = new double[weight.length];
        for (int stratum = 0; stratum < stratumWeight.length; stratum++) {
            Arrays.fill(leverage, starts[stratum], starts[stratum + 1], 1 / stratumWeight[stratum]);
        }
        for (double[] unit : basis) {
            Arrays.setAll(leverage, i -> leverage[i] + unit[i] * unit[i]);
        }
        return leverage;
    }

    /** The projection of these patients on their covariates and on sets of cells, each of which must be estimable. */
    static Projection comparing(ResponseSample sample, List<Cells> indicators, Cells where) {
        double[][] terms = sample.terms(indicators);
        Projection projection = new Projection(sample.starts, sample.count, terms);
        int first = sample.covariates.size();
        if (IntStream.range(first, terms.length).allMatch(projection::estimates)) {
            return projection;
        }
        Projection unadjusted =
                new Projection(sample.starts, sample.count, Arrays.copyOfRange(terms, first, terms.length));
        throw new NotAnalysable(
                IntStream.range(0, indicators.size()).allMatch(unadjusted::estimates)
                        ? NotAnalysable.Obstacle.COLLINEAR
                        : NotAnalysable.Obstacle.NO_STRATUM,
                where);
    }
}
