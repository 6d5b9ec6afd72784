package org.markertrial.impl.numerics;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.markertrial.api.Limits;

/**
 * The chance that correlated standard normals are all below their limits (docs/methods-graph.md, "The parametric test").
 * Genz's separation of variables makes it an integral over a cube, which is taken at fixed points. The relative error
 * is small even far into a tail, if the rarest condition comes first.
 */
public final class MultivariateNormal {
    /** A variable with less variance than this left, given those before it, is a combination of them. */
    private static final double SINGULAR = 1e-9;

    private static final double[][] POINTS =
            SobolPoints.of(Limits.PARAMETRIC_LOOKS, 2048).toArray(double[][]::new);

    /** Each variable as a sum of independent ones: Cholesky's factor, without its empty columns. */
    private final double[][] factor;

    /** For each independent variable, the limits that it is the last to have a part in. */
    private final int[][] settles;

    private MultivariateNormal(double[][] factor, int rank) {
        this.factor = factor;
        int[] last = Arrays.stream(factor)
                .mapToInt(row -> IntStream.range(0, rank)
                        .filter(j -> row[j] * row[j] > SINGULAR)
                        .max()
                        .orElse(0))
                .toArray();
        settles = IntStream.range(0, rank)
                .mapToObj(j -> IntStream.range(0, factor.length)
                        .filter(i -> last[i] == j)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Empty if no variables could have these correlations. They may be singular, which no library's factorisation allows in a fixed order. */
    public static Optional<MultivariateNormal> of(double[][] correlation) {
        int size = correlation.length;
        double[][] factor = new double[size][size];
        int rank = 0;
        for (int i = 0; i < size; i++) {
            double left = 1 - dot(factor[i], factor[i], rank);
            boolean free = left > SINGULAR;
            for (int other = i; other < size; other++) {
                double unexplained = correlation[other][i] - dot(factor[other], factor[i], rank);
                if (free) {
                    factor[other][rank] = unexplained / Math.sqrt(left);
                } else if (!(Math.abs(unexplained) < 1e-4)) {
                    return Optional.empty();
                }
            }
            rank += free ? 1 : 0;
        }
        return Optional.of(new MultivariateNormal(factor, rank));
    }

    private static double dot(double[] first, double[] second, int terms) {
        double sum = 0;
        for (int j = 0; j < terms; j++) {
            sum += first[j] * second[j];
        }
        return sum;
    }

    public double below(double[] limits) {
        double[] free = new double[settles.length];
        int points = settles.length == 1 ? 1 : POINTS.length;
        double sum = 0;
        for (int point = 0; point < points; point++) {
            sum += chanceAt(POINTS[point], limits, free);
        }
        return sum / points;
    }

    private double chanceAt(double[] point, double[] limits, double[] free) {
        double chance = 1;
        for (int j = 0; j < settles.length; j++) {
            double low = Double.NEGATIVE_INFINITY;
            double high = Double.POSITIVE_INFINITY;
            for (int i : settles[j]) {
                double bound = (limits[i] - dot(factor[i], free, j)) / factor[i][j];
                if (factor[i][j] > 0) {
                    high = Math.min(high, bound);
                } else {
                    low = Math.max(low, bound);
                }
            }
            double before = low == Double.NEGATIVE_INFINITY ? 0 : Normal.above(-low);
            double within = Normal.above(-high) - before;
            if (!(within > 0)) {
                return 0;
            }
            chance *= within;
            if (j + 1 < settles.length) {
                free[j] = -Normal.roughCritical(before + point[j] * within);
            }
        }
        return chance;
    }
}
