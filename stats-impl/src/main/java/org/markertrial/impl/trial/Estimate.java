package org.markertrial.impl.trial;

import org.markertrial.impl.numerics.Normal;

/** An effect on the scale on which it is tested: a difference, or a log hazard ratio. */
public record Estimate(double value, double stdError, double low, double high) {
    /** The interval that leaves {@code tail} on each side; the whole line if the estimate is infinite. */
    public static Estimate wald(double value, double stdError, double tail) {
        if (Double.isInfinite(value)) {
            return new Estimate(value, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        double half = Normal.critical(tail) * stdError;
        return new Estimate(value, stdError, value - half, value + half);
    }
}
