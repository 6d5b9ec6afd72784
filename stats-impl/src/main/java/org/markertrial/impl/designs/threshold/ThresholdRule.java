package org.markertrial.impl.designs.threshold;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.BorrowingContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.text.Narrative;

/**
 * The decision rule of a threshold design at one look.
 *
 * @param overall the boundary of the overall test; empty where that test is not made on its own
 * @param permutationLevel the level of the permutation test; 0 where it is not reached
 */
record ThresholdRule(ThresholdDesign design, Optional<CriticalValue> overall, double permutationLevel) {

    /** The two-sided level at which the overall test is made, or monitored. */
    static double overallLevel(ThresholdDesign design) {
        return design.procedure() == ThresholdDesign.Procedure.A ? design.alphaOverall() : design.alpha();
    }

    static ThresholdRule unmonitored(ThresholdDesign design) {
        return closing(design, CriticalValue.twoSided(overallLevel(design)), 0);
    }

    /** At the latest look of a boundary. */
    static ThresholdRule at(ThresholdDesign design, Boundary boundary, boolean last) {
        CriticalValue level = new CriticalValue(boundary.latest(), 2);
        return last
                ? closing(design, level, 2 * boundary.spent(boundary.looks() - 2))
                : new ThresholdRule(design, Optional.of(level), 0);
    }

    private static ThresholdRule closing(ThresholdDesign design, CriticalValue boundary, double spent) {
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
                true,
                CriticalValue.twoSided(overallLevel(design)),
                DefaultTest.looks(design.monitoring()),
                design.pTreated());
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
}
