package org.markertrial.impl.rule;

import java.util.Arrays;
import org.markertrial.impl.numerics.Quadrature;

/** The root of a chi-square on two degrees of freedom over a trial's looks: the distance of a Brownian motion in the plane from its start. */
public final class RadialWalk implements NullProcess {
    /** A trial that has had no look. */
    public static final RadialWalk START = new RadialWalk(0, Quadrature.over(0, 0, 1), new double[0]);

    /** From here the asymptotic series of the Bessel function is right to 1e-15. */
    private static final double LARGE = 20;

    private final double now;
    private final Quadrature radii;
    private final double[] density;

    private RadialWalk(double now, Quadrature radii, double[] density) {
        this.now = now;
        this.radii = radii;
        this.density = density;
    }

    @Override
    public double tail(double z) {
        return z <= 0 ? 1 : Math.exp(-z * z / 2);
    }

    @Override
    public double critical(double tail) {
        return Math.sqrt(-2 * Math.log(tail));
    }

    @Override
    public double above(double time, double z) {
        if (now == 0 || z == Double.POSITIVE_INFINITY) {
            return tail(z);
        }
        double step = Math.sqrt(time - now);
        double bound = Math.max(0, z) * Math.sqrt(time);
        double farthest = Math.max(bound, radii.node(radii.size() - 1)) + 9 * step;
        return Quadrature.over(bound, farthest, 3 * step).integrate(radius -> densityAt(radius, time));
    }

    @Override
    public RadialWalk between(double time, double low, double high, double following) {
        Quadrature next = Quadrature.over(
                0,
                Math.min(high, Walk.FARTHEST) * Math.sqrt(time),
                3 * Math.sqrt(Math.min(time - now, following - time)));
        double[] moved = new double[next.size()];
        Arrays.setAll(moved, j -> densityAt(next.node(j), time));
        return new RadialWalk(time, next, moved);
    }

    private double densityAt(double radius, double time) {
        double variance = time - now;
        return now == 0
                ? rice(radius, 0, variance)
                : radii.sum(i -> density[i] * rice(radius, radii.node(i), variance));
    }

    /** The density of the distance after one step from another distance. */
    private static double rice(double to, double from, double variance) {
        double exponent = (to - from) * (to - from) / (2 * variance);
        return exponent > 700 ? 0 : to / variance * Math.exp(-exponent) * scaledBessel(to * from / variance);
    }

    /** The modified Bessel function of order 0, times exp(-x). Commons Math has none. */
    private static double scaledBessel(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-15 * sum; k++) {
            term *= x < LARGE ? x * x / (4.0 * k * k) : (2.0 * k - 1) * (2.0 * k - 1) / (8 * k * x);
            sum += term;
        }
        return x < LARGE ? sum * Math.exp(-x) : sum / Math.sqrt(2 * Math.PI * x);
    }
}
