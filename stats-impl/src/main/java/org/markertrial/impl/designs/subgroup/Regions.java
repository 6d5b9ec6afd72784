package org.markertrial.impl.designs.subgroup;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.result.WorstCase;
import org.markertrial.impl.rule.Sets;

/** Cuts the plane of the two groups' statistics into convex pieces, in each of which the same claims are made. */
final class Regions {
    private static final double LOW = -1;

    private Regions() {}

    private record Corner(double positive, double negative) {}

    static List<WorstCase.Region> of(Levels levels, double share) {
        double high = Math.ceil(
                        Math.max(levels.overall().critical(), levels.positive().critical()))
                + 2;
        List<WorstCase.Region> regions = new ArrayList<>();

        for (int outcome = 0; outcome < 8; outcome++) {

            List<Corner> piece =
                    List.of(new Corner(LOW, LOW), new Corner(high, LOW), new Corner(high, high), new Corner(LOW, high));
            for (int test : List.of(TestingOrder.POSITIVE, TestingOrder.NEGATIVE, TestingOrder.OVERALL)) {
                double weight = test == TestingOrder.POSITIVE ? 1 : test == TestingOrder.NEGATIVE ? 0 : share;
                int side = Sets.holds(outcome, test) ? 1 : -1;
                double critical = levels.of(test).critical();
                piece = clip(
                        piece,
                        at -> side
                                * (Math.sqrt(weight) * at.positive + Math.sqrt(1 - weight) * at.negative - critical));
            }
            int made = TestingOrder.made(levels.design().procedure(), outcome);
            boolean positive = Sets.holds(made, TestingOrder.POSITIVE);
            boolean negative = Sets.holds(made, TestingOrder.NEGATIVE);
            for (Corner corner : piece) {
                regions.add(new WorstCase.Region(outcome + 1, positive, negative, corner.positive, corner.negative));
            }
        }
        return regions;
    }

    /** The part of a polygon where a linear function is positive. */
    private static List<Corner> clip(List<Corner> polygon, ToDoubleFunction<Corner> height) {
        List<Corner> kept = new ArrayList<>();
        for (int i = 0; i < polygon.size(); i++) {
            Corner from = polygon.get(i);
            Corner to = polygon.get((i + 1) % polygon.size());
            double start = height.applyAsDouble(from);
            double end = height.applyAsDouble(to);
            if (start > 0) {
                kept.add(from);
            }
            if (start > 0 != end > 0) {
                double along = start / (start - end);
                kept.add(new Corner(
                        from.positive + along * (to.positive - from.positive),
                        from.negative + along * (to.negative - from.negative)));
            }
        }
        return kept;
    }
}
