package org.markertrial.impl.threshold;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.monitoring.Boundary;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Level;

/**
 * The decision rule of a threshold design at one look.
 *
 * @param overall the boundary of the overall test; empty where that test is not made on its own
 * @param permutationLevel the level of the permutation test; 0 where it is not reached
 */
record ThresholdRule(ThresholdDesign design, Optional<Level> overall, double permutationLevel) {
    private static final int OVERALL = Claims.of(Claim.OVERALL);
    private static final int SUBSET = Claims.of(Claim.SUBSET);

    /** The two-sided level at which the overall test is made, or monitored. */
    static double overallLevel(ThresholdDesign design) {
        return design.procedure() == ThresholdDesign.Procedure.A ? design.alphaOverall() : design.alpha();
    }

    static ThresholdRule unmonitored(ThresholdDesign design) {
        return closing(design, Level.twoSided(overallLevel(design)), 0);
    }

    /** At the latest look of a boundary. */
    static ThresholdRule at(ThresholdDesign design, Boundary boundary, boolean last) {
        Level level = new Level(boundary.latest(), 2);
        return last
                ? closing(design, level, 2 * boundary.spent(boundary.looks() - 2))
                : new ThresholdRule(design, Optional.of(level), 0);
    }

    private static ThresholdRule closing(ThresholdDesign design, Level boundary, double spent) {
        ThresholdRule rule =
                switch (design.procedure()) {
                    case A -> new ThresholdRule(design, Optional.of(boundary), design.alpha() - design.alphaOverall());
                    case B -> new ThresholdRule(design, Optional.empty(), design.alpha() - spent);
                    case BROAD -> new ThresholdRule(design, Optional.of(boundary), 0);
                };
        if (rule.permutationLevel > 0) {
            PermutationTest.requireEnough(design.resampling().permutations(), rule.permutationLevel);
        }
        return rule;
    }

    /** The overall statistic: the signed root of Cox's likelihood ratio, or a response's usual z. */
    static double z(AnalysisData data) {
        return data.inHazardRatios()
                ? data.pooled().signedRoot()
                : data.pooled().z();
    }

    PermutationTest test(Subsets subsets, long seed) {
        return new PermutationTest(
                MaxStatistic.of(subsets, design), design.resampling().permutations(), permutationLevel, seed);
    }

    /** The claims made; the permutation test is asked for only if it is reached. */
    int decide(double overallZ, BooleanSupplier permutationPasses) {
        if (overall.isPresent() && overall.get().passedBy(overallZ)) {
            return OVERALL;
        }
        return permutationLevel > 0 && permutationPasses.getAsBoolean() ? SUBSET : Claims.NONE;
    }
}
