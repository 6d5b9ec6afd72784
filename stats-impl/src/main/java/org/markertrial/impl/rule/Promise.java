package org.markertrial.impl.rule;

import org.markertrial.impl.numerics.Normal;

/**
 * One test's conditional power at any final size, if its effect stays as it has been seen and its stages keep their
 * weights (docs/methods-resizing.md, "The promising zone").
 *
 * @param share the information at the look, as a share of the planned
 * @param lead how far the second stage's statistic could fall below 0 with the test still significant
 * @param drift the mean of that statistic at the planned size
 * @param sd that of what is still unknown
 */
public record Promise(double share, double lead, double drift, double sd) {
    /** That of a test which is significant if its weighted statistic passes a critical value. */
    public static Promise of(double z, double share, double critical) {
        return new Promise(
                share, (Math.sqrt(share) * z - critical) / Math.sqrt(1 - share), z * Math.sqrt((1 - share) / share), 1);
    }

    /** At a multiple of the planned information. */
    public double power(double multiple) {
        return Normal.above(-(lead + drift * Math.sqrt(Math.max(0, multiple - share) / (1 - share))) / sd);
    }

    /** The multiple that gives a power; infinite if none does. */
    double multipleFor(double power) {
        double root = Math.max(0, -Normal.critical(power) * sd - lead) / drift;
        return drift > 0 ? share + (1 - share) * root * root : Double.POSITIVE_INFINITY;
    }
}
