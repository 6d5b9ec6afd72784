package org.markertrial.impl.threshold;

import java.util.List;
import java.util.OptionalDouble;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.NotAnalysable;

/** The decision procedure of a threshold design: the overall test at each look, and the permutation test at the last. */
record ThresholdProcedure(ThresholdDesign design, List<Double> looks, List<ThresholdRule> rules)
        implements DecisionProcedure {
    ThresholdProcedure {
        Require.that(
                design.search().cutoffs().stream().allMatch(cutoff -> cutoff >= 0 && cutoff < 1),
                "cutoffs",
                "A simulated marker runs from 0 to 1, so `cutoffs` must lie in that range.");
    }

    /** No effect in all patients. */
    private record Overall(Claim claim) implements Hypothesis {
        @Override
        public OptionalDouble statistic(AnalysisData data, int sign) {
            return OptionalDouble.of(sign
                    * (data.inHazardRatios()
                            ? ThresholdRule.z(data)
                            : data.pooled().statistic()));
        }

        @Override
        public OptionalDouble estimate(AnalysisData data) {
            return OptionalDouble.of(data.pooled().value());
        }
    }

    /** No effect beyond any cut-off, tested by the largest chi-square. */
    private record BeyondCutoff(Claim claim, ThresholdDesign design) implements Hypothesis {
        @Override
        public OptionalDouble statistic(AnalysisData data, int sign) {
            return OptionalDouble.of(
                    MaxStatistic.of(subsets(data, design), design).value());
        }
    }

    private static Subsets subsets(AnalysisData data, ThresholdDesign design) {
        return new Subsets(data.subsets(), data.markers(), design);
    }

    /** Procedure B's one claim rests on the overall test at an interim look. */
    @Override
    public List<Hypothesis> hypotheses(int look) {
        boolean last = look == looks.size() - 1;
        Hypothesis overall = new Overall(Claim.OVERALL);
        return switch (design.procedure()) {
            case A -> List.of(overall, new BeyondCutoff(Claim.SUBSET, design), Hypothesis.ANY);
            case B -> List.of(last ? new BeyondCutoff(Claim.ANY, design) : new Overall(Claim.ANY));
            case BROAD -> List.of(overall);
        };
    }

    /** An interim look with nothing to compare is not significant, and the trial goes on. */
    private static double interimZ(AnalysisData data) {
        try {
            return ThresholdRule.z(data);
        } catch (NotAnalysable tooFew) {
            return 0;
        }
    }

    @Override
    public void decide(int look, AnalysisData data, TrialRecord record, Draws draws) {
        ThresholdRule rule = rules.get(look);
        boolean last = look == looks.size() - 1;
        record.claim(rule.decide(
                last ? ThresholdRule.z(data) : interimZ(data),
                () -> rule.test(subsets(data, design), draws.bits()).significant()));
        if (!last && record.makes(Claim.ANY)) {
            record.stop(look, Simulation.Reason.OVERALL_EFFICACY);
            record.end();
        }
    }
}
