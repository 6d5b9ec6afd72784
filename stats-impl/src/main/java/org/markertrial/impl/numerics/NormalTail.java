package org.markertrial.impl.numerics;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** The normal distribution's upper tail. The library's continued fraction is too slow for integrals over interim looks, so it is evaluated once at evenly spaced nodes, and Taylor's series leads on from the nearest. */
final class NormalTail {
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

    private NormalTail() {}

    /** The tail Q satisfies Q'' = −zQ', which gives each coefficient from the two before it. */
    private static double[] seriesAt(double z) {
        double[] series = new double[TERMS];
        series[0] = Erf.erfc(z / Math.sqrt(2)) / 2;
        // Correlated endpoints are drawn through this table, so it must be the same on every processor.
        series[1] = -Normal.density(0) * StrictMath.exp(-z * z / 2);
        for (int k = 2; k < TERMS; k++) {
            series[k] = -(z * (k - 1) * series[k - 1] + (k - 2) * series[k - 2]) / (k * (k - 1));
        }
        return series;
    }

    static double above(double z) {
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
        double density = Normal.density(z);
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
}
