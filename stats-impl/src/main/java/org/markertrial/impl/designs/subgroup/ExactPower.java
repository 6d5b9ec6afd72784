package org.markertrial.impl.designs.subgroup;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Sets;

/**
 * The chance that each set of tests passes, when the statistics are normal. Given the positives' result, no rule looks at
 * both the negatives and everyone, so the only joint chance needed is that of the positives' and the overall test.
 */
final class ExactPower {
    private final SubgroupDesign.Procedure procedure;
    private final double[] chance = new double[8];

    /** Takes each statistic's mean, and the correlation of the positives' statistic with the overall one. */
    ExactPower(Levels levels, double positiveMean, double negativeMean, double overallMean, double correlation) {
        procedure = levels.design().procedure();
        double positive = levels.positive().power(positiveMean);
        double negative = levels.negative().power(negativeMean);
        double overall = levels.overall().power(overallMean);
        double both = Normal.bothAbove(
                levels.positive().critical() - positiveMean, levels.overall().critical() - overallMean, correlation);
        Arrays.setAll(
                chance,
                set -> Math.max(
                                0,
                                Sets.holds(set, TestingOrder.POSITIVE)
                                        ? (Sets.holds(set, TestingOrder.OVERALL) ? both : positive - both)
                                        : Sets.holds(set, TestingOrder.OVERALL)
                                                ? overall - both
                                                : 1 - positive - overall + both)
                        * (Sets.holds(set, TestingOrder.NEGATIVE) ? negative : 1 - negative));
    }

    /** That of the claim in negatives. */
    double negativeClaim() {
        return Math.min(
                1,
                IntStream.range(0, chance.length)
                        .filter(set -> Sets.holds(
                                TestingOrder.decide(procedure, test -> Sets.holds(set, test)), TestingOrder.NEGATIVE))
                        .mapToDouble(set -> chance[set])
                        .reduce(0, Double::sum));
    }

    OperatingCharacteristics of(SubgroupPlan plan) {
        List<Integer> tests = TestingOrder.tests(procedure);
        double[] bySet = new double[1 << tests.size()];
        IntStream.range(0, chance.length)
                .forEach(set -> bySet[
                                Sets.of(IntStream.range(0, tests.size())
                                        .filter(place -> Sets.holds(set, tests.get(place))))] +=
                        chance[set]);
        return OperatingCharacteristics.of(plan, bySet);
    }
}
