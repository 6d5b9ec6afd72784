package org.markertrial.impl.designs.subgroup;

import java.util.List;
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
        for (int set = 0; set < chance.length; set++) {
            boolean inAll = Sets.holds(set, TestingOrder.OVERALL);
            double ifPositive = inAll ? both : positive - both;
            double otherwise = inAll ? overall - both : 1 - positive - overall + both;
            double joint = Math.max(0, Sets.holds(set, TestingOrder.POSITIVE) ? ifPositive : otherwise);
            chance[set] = joint * (Sets.holds(set, TestingOrder.NEGATIVE) ? negative : 1 - negative);
        }
    }

    /** That of the claim in negatives. */
    double negativeClaim() {
        double sum = 0;
        for (int set = 0; set < chance.length; set++) {
            sum += Sets.holds(TestingOrder.made(procedure, set), TestingOrder.NEGATIVE) ? chance[set] : 0;
        }
        return Math.min(1, sum);
    }

    OperatingCharacteristics of(SubgroupPlan plan) {
        List<Integer> tests = TestingOrder.tests(procedure);
        double[] bySet = new double[1 << tests.size()];
        for (int set = 0; set < chance.length; set++) {
            bySet[Sets.of(Sets.members(set).filter(tests::contains).map(tests::indexOf))] += chance[set];
        }
        return OperatingCharacteristics.of(plan, bySet);
    }
}
