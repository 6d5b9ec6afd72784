package org.markertrial.impl.endpoint;

/**
 * What the score and the information at zero say of a 0/1 covariate's likelihood-ratio chi-square
 * (docs/methods-threshold.md, "Speed").
 */
public final class ChiSquareBounds {
    /** More than the rounding error of a bound. */
    private static final double MARGIN = 1e-7;

    /** Information below this may be rounding error alone. */
    private static final double LEAST_INFORMATION = 1e-3;

    private ChiSquareBounds() {}

    /** Whether the chi-square is certainly below a target; {@code u} is the size of the score. */
    public static boolean below(double u, double i, double target) {
        double limit = target - MARGIN;
        // The upper bound is itself at most U²/I (1 + U/I), which needs no logarithm.
        return i > LEAST_INFORMATION
                && u < i
                && (u * u * (i + u) < limit * i * i || 2 * (u + (i - u) * Math.log1p(-u / i)) < limit);
    }

    public static boolean above(double u, double i, double target) {
        return i > LEAST_INFORMATION && 2 * ((i + u) * Math.log1p(u / i) - u) > target + MARGIN;
    }
}
