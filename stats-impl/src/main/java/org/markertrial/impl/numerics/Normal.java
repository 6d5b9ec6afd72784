package org.markertrial.impl.numerics;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, accurate far into its tails. */
public final class Normal {
    private static final double ROOT_TWO = Math.sqrt(2);
    private static final double PEAK = 1 / Math.sqrt(2 * Math.PI);

    private Normal() {}

    public static double density(double z) {
        return PEAK * Math.exp(-z * z / 2);
    }

    /** P(Z &gt; z). */
    public static double above(double z) {
        return NormalTail.above(z);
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
