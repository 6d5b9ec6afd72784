package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the analysis of an adaptive enrichment trial adds.
 *
 * @param ruleSelects what the design's rule selects; null if the interim's data are no longer at hand
 * @param selected what the trial goes on with
 * @param closedTest empty until stage 2 has been analysed
 * @param conditionalPower at the interim look, for each option, if the effects are as seen so far
 */
public record EnrichmentAnalysis(
        @Nullable Selection ruleSelects,
        Selection selected,
        List<Stage> stages,
        List<Combination> closedTest,
        List<ConditionalPower.Row> conditionalPower)
        implements Analysis.Details {
    /** One population in one stage, from that stage's own patients. The p-value is one-sided. */
    public record Stage(
            int stage,
            String population,
            long n,
            @Nullable Long events,
            @Nullable Double estimate,
            @Nullable Double statistic,
            @Nullable Double pValue) {}

    /** One test of the closed test: of {@code "positive"}, {@code "overall"} or their {@code "intersection"}. */
    public record Combination(
            String hypothesis, double pStage1, double pStage2, double statistic, double pValue, boolean significant) {}

    public EnrichmentAnalysis {
        stages = List.copyOf(stages);
        closedTest = List.copyOf(closedTest);
        conditionalPower = List.copyOf(conditionalPower);
    }
}
