package org.markertrial.impl.threshold;

import java.util.List;
import java.util.OptionalDouble;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.monitoring.SequentialProcedure;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;

/** The decision procedure of a threshold design: the overall test at each look, and the permutation test at the last. */
record ThresholdProcedure(ThresholdDesign design, SequentialProcedure interim, ThresholdRule rule)
        implements DecisionProcedure {
    ThresholdProcedure {
        Require.that(
                design.search().cutoffs().stream().allMatch(cutoff -> cutoff >= 0 && cutoff < 1),
                "cutoffs",
                "A simulated marker runs from 0 to 1, so `cutoffs` must lie in that range.");
        CutoffSearch search = design.search();
        Require.that(
                design.procedure() == ThresholdDesign.Procedure.BROAD
                        || search.cutoffs().isEmpty()
                        || search.cutoffs().stream()
                                .anyMatch(cutoff ->
                                        (search.direction().get(0) == CutoffSearch.Direction.HIGH ? 1 - cutoff : cutoff)
                                                >= search.minShare() - 1e-12),
                "cutoffs",
                "None of the `cutoffs` leaves `min_share` of the patients beyond it, so no subset would ever be tried.");
    }

    /** No effect in all patients. */
    private record Overall(Claim claim, OverallTest test) implements Hypothesis {
        @Override
        public OptionalDouble statistic(AnalysisData data, int sign) {
            return OptionalDouble.of(sign * test.contrast(data).statistic());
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

    private OverallTest overall() {
        return (OverallTest) interim.rule().lead();
    }

    private static Subsets subsets(AnalysisData data, ThresholdDesign design) {
        return new Subsets(data.subsets(), data.markers(), design);
    }

    @Override
    public List<Double> looks() {
        return interim.looks();
    }

    /** Procedure B's one claim rests on the overall test at an interim look. */
    @Override
    public List<Hypothesis> hypotheses(int look) {
        boolean last = look == looks().size() - 1;
        Hypothesis overall = new Overall(Claim.OVERALL, overall());
        return switch (design.procedure()) {
            case A -> List.of(overall, new BeyondCutoff(Claim.SUBSET, design), Hypothesis.ANY);
            case B -> List.of(last ? new BeyondCutoff(Claim.ANY, design) : new Overall(Claim.ANY, overall()));
            case BROAD -> List.of(overall);
        };
    }

    @Override
    public void decide(int look, AnalysisData data, TrialRecord record, Draws draws) {
        if (look < looks().size() - 1) {
            interim.decide(look, data, record, draws);
        } else {
            // Procedure B makes no such test here, but a trial that cannot have one cannot be analysed.
            double classical = overall().contrast(data).bound().z();
            record.claim(rule.decide(
                    level -> level.passedBy(classical) && overall().passes(data, level),
                    () -> rule.test(subsets(data, design), draws.bits()).significant()));
        }
    }
}
