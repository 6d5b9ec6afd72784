package org.markertrial.impl.endpoint.response;

import java.util.function.DoubleUnaryOperator;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;

/**
 * How far skewness takes a one-sided Wald test of two rates above its level: Edgeworth's first term for a studentised
 * estimate (docs/methods-checks.md, "The level").
 */
final class WaldSkew {
    private static final double EDGE = 1e-6;

    private WaldSkew() {}

    /** As a share of the level, for a test that the first rate is the higher; the opposite test has the opposite excess. */
    static double excess(FourfoldTable table, RateScale scale, double nullValue, double critical) {
        DoubleUnaryOperator treatedAt =
                rate -> Math.max(EDGE, Math.min(1 - EDGE, scale.rateAt(scale.of(rate) + nullValue)));
        DoubleUnaryOperator surplus =
                rate -> table.treated() * treatedAt.applyAsDouble(rate) + table.control() * rate - table.responders();
        // The rates under the null hypothesis that expect the responders who were seen.
        double control = surplus.applyAsDouble(EDGE) >= 0
                ? EDGE
                : surplus.applyAsDouble(1 - EDGE) <= 0 ? 1 - EDGE : Solve.root(surplus, EDGE, 1 - EDGE);
        double variance = 0;
        double bias = 0;
        double third = 0;
        double withVariance = 0;
        for (int side : new int[] {1, -1}) {
            double rate = side > 0 ? treatedAt.applyAsDouble(control) : control;
            double patients = side > 0 ? table.treated() : table.control();
            double own = rate * (1 - rate) / patients;
            double slope = scale.slope(rate);
            double skew = Math.pow(slope, 3) * own * (1 - 2 * rate) / patients;
            double bend = slope * slope * scale.curvature(rate) * own * own;
            variance += slope * slope * own;
            bias += side * scale.curvature(rate) * own / 2;
            third += side * (skew + 3 * bend);
            withVariance += side * (skew + 2 * bend);
        }
        double cube = Math.pow(variance, 1.5);
        double mean = bias / Math.sqrt(variance) - withVariance / (2 * cube);
        return (mean + (third - 3 * withVariance) / cube * (critical * critical - 1) / 6)
                * Normal.density(critical)
                / Normal.above(critical);
    }
}
