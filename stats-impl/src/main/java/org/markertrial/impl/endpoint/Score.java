package org.markertrial.impl.endpoint;

import org.markertrial.api.internal.Require;

/**
 * A test's score in a planned trial. The test divides the score by the root of its variance under the null hypothesis,
 * which is not its variance when the treatment has an effect.
 */
public record Score(double mean, double nullVariance, double variance) {
    public static final Score NONE = new Score(0, 0, 0);

    /** The score of a statistic that has this mean, and unit variance. */
    public static Score unit(double mean) {
        return new Score(mean, 1, 1);
    }

    /** The sum of two independent scores. */
    public Score plus(Score other) {
        return new Score(mean + other.mean, nullVariance + other.nullVariance, variance + other.variance);
    }

    /** The score with the other sign, if {@code sign} is -1. */
    public Score times(int sign) {
        return new Score(sign * mean, nullVariance, variance);
    }

    /** The mean of the statistic. */
    public double drift() {
        return mean / Math.sqrt(nullVariance);
    }

    /** The standard deviation of the statistic. */
    public double sd() {
        return Math.sqrt(variance / nullVariance);
    }

    /** The mean of a statistic, which must have a variance. */
    public static double checked(double drift) {
        Require.that(
                Double.isFinite(drift),
                "scenario",
                "Every rate that the test compares is 0 or 1, so the outcome has no variance and no formula applies.");
        return drift;
    }
}
