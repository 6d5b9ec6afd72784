package org.markertrial.impl.analyze;

import java.util.List;
import java.util.stream.Stream;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.theory.Trajectory;

/**
 * Inference after a test has ended, by the stage-wise ordering (docs/methods-interim.md, "After stopping"). An outcome
 * is more extreme than the one seen if it crosses earlier, or has a larger statistic at the same look.
 *
 * @param fractions the information at each look at which the test was made, ending with the present one
 * @param boundaries the efficacy boundaries of the earlier ones
 * @param earlierMean their statistics' means, over those that the present one's would imply; 1 unless it is a weighted one
 */
record StagewiseOrdering(List<Double> fractions, List<Double> boundaries, int sides, double z, double earlierMean) {
    /** The chance of an outcome so extreme, if the present statistic has this mean. */
    private double exceeding(double mean) {
        double now = fractions.get(fractions.size() - 1);
        List<LookBounds> bars = Stream.concat(
                        boundaries.stream().map(LookBounds::efficacyOnly), Stream.of(LookBounds.last(z)))
                .toList();
        Trajectory path = Trajectory.canonical(
                fractions.stream().mapToDouble(fraction -> fraction / now).toArray(), mean * earlierMean);
        double[] means = path.means().clone();
        means[means.length - 1] = mean;
        return new Trajectory(path.times(), means, path.sds())
                .exits(bars, sides).stream().mapToDouble(Trajectory.Exit::above).sum();
    }

    /** One-sided or two-sided, as the test is. */
    double pValue() {
        return sides == 2 && z < 0
                ? new StagewiseOrdering(fractions, boundaries, sides, -z, earlierMean).pValue()
                : Math.min(1, sides * exceeding(0));
    }

    /** How many standard errors below the naive estimate the effect lies under which so extreme an outcome has this chance. */
    double shift(double chance) {
        if (boundaries.isEmpty()) {
            return Normal.critical(chance);
        }
        int side = exceeding(z) > chance ? 1 : -1;
        return side * Solve.firstReach(distance -> side * (chance - exceeding(z - side * distance)), 1, 1e6);
    }
}
