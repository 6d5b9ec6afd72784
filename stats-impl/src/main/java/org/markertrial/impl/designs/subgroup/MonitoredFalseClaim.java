package org.markertrial.impl.designs.subgroup;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.Walk;
import org.markertrial.impl.rule.theory.Trajectory;

/**
 * The chance that MaST with interim looks claims benefit in negatives who have none, if no inefficacy boundary is
 * followed (docs/methods-subgroup.md, "Monitoring"). Their walk is independent of the positives', and the test of all
 * patients is the positives' walk carried on past its end, so one dimension is enough.
 */
final class MonitoredFalseClaim {
    /** The grid of the final look is fine enough for a last step this short. */
    private static final double SHORTEST_STEP = 0.04;

    private static final double LARGEST_SHARE = 0.995;

    private final Levels levels;
    private final double unknown;
    private final Boundary positive;
    /** The chance that the negatives cross, if they are first tested at each look. */
    private final double[] negativeFrom;

    MonitoredFalseClaim(Levels levels, Monitoring monitoring, double unknown) {
        this.levels = levels;
        this.unknown = unknown;
        SubgroupPlan plan = new SubgroupPlan(
                levels.design().withTest(TwoArmTest.AUTO).withMonitoring(monitoring.withoutInefficacy()),
                Setting.assuming(Endpoint.SURVIVAL));
        StoppingBounds bounds = new StoppingBounds(plan, Information.asPlanned(plan, Information.Overlap.UNKNOWN));
        positive = bounds.efficacy(TestingOrder.POSITIVE);
        double[] times =
                monitoring.fractions().stream().mapToDouble(Double::doubleValue).toArray();
        negativeFrom = IntStream.range(0, times.length)
                .mapToDouble(first -> Trajectory.canonical(Arrays.copyOfRange(times, first, times.length), 0)
                        .exits(bounds, TestingOrder.NEGATIVE, first)
                        .stream()
                        .mapToDouble(Trajectory.Exit::above)
                        .sum())
                .toArray();
    }

    /** The chance as a function of the positives' share of the information, when their final statistic has this mean. */
    DoubleUnaryOperator byShare(double mean) {
        Walk running = Walk.START;
        double sum = 0;
        for (int look = 0; look < positive.looks(); look++) {
            double time = positive.fraction(look);
            double bound = positive.critical(look) - mean * Math.sqrt(time);
            sum += running.above(time, bound) * negativeFrom[look];
            running = running.between(
                    time,
                    Double.NEGATIVE_INFINITY,
                    bound,
                    look + 1 < positive.looks() ? positive.fraction(look + 1) : 1 + SHORTEST_STEP);
        }
        Walk failed = running;
        double byOwnTest = sum;
        return given -> {
            double share = Math.max(1e-6, Math.min(LARGEST_SHARE, given));
            double critical = levels.corrected(share, unknown).overall().critical();
            double bound = critical - mean * Math.sqrt(share / (1 - unknown));
            return byOwnTest + failed.above(1 / (share * (1 - unknown)), bound);
        };
    }
}
