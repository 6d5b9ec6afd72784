package org.markertrial.impl.threshold;

import java.util.List;
import java.util.OptionalDouble;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.design.Ties;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.survival.SurvivalData;
import org.markertrial.impl.survival.SurvivalSample;
import org.markertrial.impl.survival.TwoArmCox;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Cells;

/** The decision procedure of a threshold design: the overall test at each look, and the permutation test at the last. */
record ThresholdProcedure(ThresholdDesign design, List<Double> looks, List<ThresholdRule> rules)
        implements DecisionProcedure {
    ThresholdProcedure {
        Require.that(
                design.search().cutoffs().stream().allMatch(cutoff -> cutoff >= 0 && cutoff < 1),
                "cutoffs",
                "A simulated marker runs from 0 to 1, so `cutoffs` must lie in that range.");
    }

    /** No effect in all patients, tested by the signed root of the likelihood ratio. */
    private record Overall(Claim claim, Ties ties) implements Hypothesis {
        @Override
        public OptionalDouble statistic(AnalysisData data, int sign) {
            return OptionalDouble.of(sign * fit(data).signedRoot());
        }

        @Override
        public OptionalDouble estimate(AnalysisData data) {
            return OptionalDouble.of(fit(data).estimate());
        }

        private TwoArmCox fit(AnalysisData data) {
            return ThresholdRule.everyone(((SurvivalData) data).sample(), ties);
        }
    }

    /** No effect beyond any cut-off, tested by the largest chi-square. */
    private record BeyondCutoff(Claim claim, ThresholdDesign design) implements Hypothesis {
        @Override
        public OptionalDouble statistic(AnalysisData data, int sign) {
            return OptionalDouble.of(MaxStatistic.of(subsets((SurvivalData) data, design), design)
                    .value());
        }
    }

    private static Subsets subsets(SurvivalData data, ThresholdDesign design) {
        return new Subsets(data.sample(), data.markers(), design);
    }

    /** Procedure B's one claim rests on the overall test at an interim look. */
    @Override
    public List<Hypothesis> hypotheses(int look) {
        boolean last = look == looks.size() - 1;
        Hypothesis overall = new Overall(Claim.OVERALL, design.ties());
        return switch (design.procedure()) {
            case A -> List.of(overall, new BeyondCutoff(Claim.SUBSET, design), Hypothesis.ANY);
            case B -> List.of(last ? new BeyondCutoff(Claim.ANY, design) : new Overall(Claim.ANY, design.ties()));
            case BROAD -> List.of(overall);
        };
    }

    @Override
    public void decide(int look, AnalysisData observed, TrialRecord record, Draws draws) {
        SurvivalData data = (SurvivalData) observed;
        SurvivalSample sample = data.sample();
        ThresholdRule rule = rules.get(look);
        boolean last = look == looks.size() - 1;
        // An interim look with nothing to compare is not significant, and the trial goes on.
        TwoArmCox everyone = last
                ? ThresholdRule.everyone(sample, design.ties())
                : TwoArmCox.of(sample, sample.cell, Cells.ALL, Cells.TREATED, design.ties());
        record.claim(rule.decide(
                everyone.signedRoot(),
                () -> rule.test(subsets(data, design), draws.bits()).significant()));
        if (!last && record.makes(Claim.ANY)) {
            record.stop(look, Simulation.Reason.OVERALL_EFFICACY);
            record.end();
        }
    }
}
