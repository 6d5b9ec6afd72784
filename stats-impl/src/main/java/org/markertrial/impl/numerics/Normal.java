package org.markertrial.impl.numerics;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, accurate far into its tails. */
public final class Normal {
    private static final double ROOT_TWO = Math.sqrt(2);
    private static final double PEAK = 1 / Math.sqrt(2 * Math.PI);

    private static final int NODES_PER_UNIT = 16;
    /** Beyond this z the other tail is 1 to the last digit. */
    private static final int REACH = 10;
    /** The next term is below 1e-16 of the sum, even midway between the farthest nodes. */
    private static final int TERMS = 13;

    /** From {@link #REACH} on, so many levels of Laplace's continued fraction are right to 1e-16. */
    private static final int LEVELS = 13;

    private static final double[][] SERIES = IntStream.rangeClosed(0, REACH * NODES_PER_UNIT)
            .mapToObj(node -> seriesAt(node / (double) NODES_PER_UNIT))
            .toArray(double[][]::new);

    private Normal() {}

    public static double density(double z) {
        return PEAK * Math.exp(-z * z / 2);
    }

    /** The tail Q satisfies Q'' = −zQ', which gives each coefficient from the two before it. */
    private static double[] seriesAt(double z) {
        double[] series = new double[TERMS];
        series[0] = Erf.erfc(z / Math.sqrt(2)) / 2;
        // Correlated endpoints are drawn through this table, so it must be the same on every processor.
        series[1] = -density(0) * StrictMath.exp(-z * z / 2);
        for (int k = 2; k < TERMS; k++) {
            series[k] = -(z * (k - 1) * series[k - 1] + (k - 2) * series[k - 2]) / (k * (k - 1));
        }
        return series;
    }

    /**
     * P(Z &gt; z). The library's continued fraction is too slow for integrals over interim looks, so it is evaluated once at
     * evenly spaced nodes, and Taylor's series leads on from the nearest.
     */
    public static double above(double z) {
        if (z < 0) {
            return z < -REACH ? 1 : 1 - above(-z);
        }
        if (!(z <= REACH)) {
            return far(z);
        }
        int node = (int) (z * NODES_PER_UNIT + 0.5);
        double step = z - node / (double) NODES_PER_UNIT;
        double sum = 0;
        for (int k = TERMS - 1; k >= 0; k--) {
            sum = sum * step + SERIES[node][k];
        }
        return sum;
    }

    /** The density over z + 1/(z + 2/(z + ...)), which is kept as a numerator and a denominator so as to divide once. */
    private static double far(double z) {
        double density = density(z);
        if (density == 0) {
            return 0;
        }
        double numerator = z;
        double denominator = 1;
        for (int level = LEVELS; level > 0; level--) {
            double next = z * numerator + level * denominator;
            denominator = numerator;
            numerator = next;
        }
        return density * denominator / numerator;
    }

    public static double twoSided(double z) {
        return 2 * above(Math.abs(z));
    }

    /** The z with this much probability above it. */
    public static double critical(double tail) {
        if (tail > 0.5) {
            return -critical(1 - tail);
        }
        if (tail < 1e-300) {
            return Double.POSITIVE_INFINITY;
        }
        // The library's quantile loses digits in the tail, so it only starts Newton's method on the log scale.
        double z = tail > 1e-9 ? ROOT_TWO * Erf.erfcInv(2 * tail) : Math.sqrt(-2 * Math.log(tail)) - 0.1;
        double step;
        do {
            double above = above(z);
            step = Math.log(above / tail) * above / density(z);
            z += step;
        } while (Math.abs(step) > 1e-8);
        return z;
    }

    /** {@link #critical}, to about nine digits, for integrals that need millions of them. */
    public static double roughCritical(double tail) {
        if (tail > 0.5) {
            return -roughCritical(1 - tail);
        }
        if (tail > 1e-7) {
            return ROOT_TWO * Erf.erfcInv(2 * tail);
        }
        double target = Math.log(Math.max(tail, 1e-300));
        double z = Math.sqrt(-2 * target - Math.log(-4 * Math.PI * target));
        for (int step = 0; step < 2; step++) {
            double above = above(z);
            z += (Math.log(above) - target) * above / density(z);
        }
        return z;
    }

    /** P(X &gt; h and Y &gt; k) for standard normals with a correlation from 0 to 1. */
    public static double bothAbove(double h, double k, double correlation) {
        double rest = Math.sqrt(1 - correlation * correlation);
        if (correlation == 0) {
            return above(h) * above(k);
        }
        // Y = correlation X + rest E. Integrating over the one with the smaller weight keeps the integrand smooth.
        if (correlation < rest) {
            return expectation(x -> above((k - correlation * x) / rest), h, Double.POSITIVE_INFINITY);
        }
        if (rest == 0) {
            return above(Math.max(h, k));
        }
        double turn = (k - correlation * h) / rest;
        return above(turn) * above(h)
                + expectation(e -> above((k - rest * e) / correlation), Double.NEGATIVE_INFINITY, turn);
    }

    private static double expectation(DoubleUnaryOperator function, double from, double to) {
        return Quadrature.over(Math.max(from, -8), Math.min(to, 8), 4)
                .integrate(x -> density(x) * function.applyAsDouble(x));
    }
}
