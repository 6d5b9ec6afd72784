package org.markertrial.impl.endpoint.response;

import java.util.List;
import org.apache.commons.math3.special.Beta;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.numerics.LruCache;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.text.Narrative;

/** A t test. Its {@code z} is the normal deviate with the same p-value, so that every decision rule can use it. */
record StudentContrast(double value, double nullValue, double stdError, double freedom) implements Contrast {
    /** By degrees of freedom and tail. Finding one is a large part of an analysis, and its rows ask for the same few. */
    private static final LruCache<List<Double>, Double> CRITICAL = new LruCache<>(256);

    @Override
    public double statistic() {
        return (value - nullValue) / stdError;
    }

    /** For a t that is not negative. */
    private double above(double t) {
        return t == 0 ? 0.5 : Beta.regularizedBeta(freedom / (freedom + t * t), freedom / 2, 0.5) / 2;
    }

    /** Hill's (1970) series, which is right to 1e-11 where it is used, and far cheaper than the distribution function. */
    private double hill(double square) {
        double a = freedom - 0.5;
        double b = 48 * a * a;
        double y = a * Math.log1p(square / freedom);
        return ((y + 3 - (((0.4 * y + 3.3) * y + 24) * y + 85.5) / (0.8 * y * y + 100 + b)) / b + 1) * Math.sqrt(y);
    }

    @Override
    public double z() {
        double t = statistic();
        if (freedom >= 60 && t * t <= Math.min(25, freedom / 5)) {
            return Math.copySign(hill(t * t), t);
        }
        double z = Normal.critical(above(Math.abs(t)));
        // Where the p-value underflows, the signed root of the likelihood ratio keeps z finite.
        return Math.copySign(Double.isFinite(z) ? z : Math.sqrt(freedom * Math.log1p(t * t / freedom)), t);
    }

    @Override
    public Contrast against(double other) {
        return new StudentContrast(value, other, stdError, freedom);
    }

    @Override
    public double information() {
        return 1 / (stdError * stdError);
    }

    @Override
    public Estimate estimate(double tail) {
        double critical =
                CRITICAL.get(List.of(freedom, tail), () -> Solve.firstReach(t -> tail - above(t), 2, Double.MAX_VALUE));
        double half = stdError * critical;
        return new Estimate(value, stdError, value - half, value + half);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(
                name + ": estimate, standard error, degrees of freedom, equivalent z", value, stdError, freedom, z());
    }
}
