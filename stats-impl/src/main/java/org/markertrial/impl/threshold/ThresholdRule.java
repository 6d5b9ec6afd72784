package org.markertrial.impl.threshold;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.Boundary;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.ArmComparison;
import org.markertrial.impl.trial.BorrowingContrast;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Narrative;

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

    static DefaultTest byDefault(ThresholdDesign design) {
        return DefaultTest.of(
                true, Level.twoSided(overallLevel(design)), DefaultTest.looks(design.monitoring()), design.pTreated());
    }

    /** The test of all patients. For survival the classical one is the signed root of Cox's likelihood ratio, as in the paper. */
    static Contrast overall(AnalysisData data, DefaultTest byDefault) {
        return byDefault.compare(
                data,
                ArmComparison.of(
                        data.inHazardRatios() ? new SignedRoot(data.pooled()) : data.pooled(),
                        List.of(Cells.ALL),
                        0,
                        0));
    }

    private record SignedRoot(Contrast estimator) implements BorrowingContrast {
        @Override
        public double z() {
            return estimator.signedRoot();
        }

        @Override
        public void explain(String name, Narrative narrative) {
            narrative.show(name + ": likelihood-ratio chi-square", z() * z());
        }
    }

    PermutationTest test(Subsets subsets, long seed) {
        return new PermutationTest(
                MaxStatistic.of(subsets, design), design.resampling().permutations(), permutationLevel, seed);
    }

    /** The claims made; the permutation test is asked for only if it is reached. */
    int decide(Predicate<Level> overallPasses, BooleanSupplier permutationPasses) {
        if (overall.filter(overallPasses).isPresent()) {
            return OVERALL;
        }
        return permutationLevel > 0 && permutationPasses.getAsBoolean() ? SUBSET : Claims.NONE;
    }
}
