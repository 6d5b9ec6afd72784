package org.markertrial.validation;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.io.tree.Trees;
import org.markertrial.validation.Figure.Value;

/** Works out the figures of {@link WorkedExample}s that no result holds as they are printed. */
final class DerivedFigures {
    private DerivedFigures() {}

    static Value value(String rule, WorkedExample example) {
        return switch (rule) {
            case "count" -> Value.exact(example.rows().size());
            case "square" -> Value.exact(Math.pow(example.number(), 2));
            case "percent_more" -> Value.exact(100 * (example.number() - 1));
            // With equal arms, the information is a quarter of the events, or of patients whose variance is 1.
            case "information" -> Value.exact(example.number() / 4);
            case "positives" ->
                Value.exact(example.number()
                        * WorkedExample.number(Trees.map(example.map("plan").get("scenario")), "prevalence"));
            case "arm_rate" -> Value.exact(armRate(example.rows()));
            case "score_mean" -> Value.exact(example.number() * Math.sqrt(example.cell("variance")));
            case "ratio_of_both" -> Value.exact(averageHazardRatio(example, example.withPlan(example.map("plus"))));
            case "simulated" ->
                Value.share(example.number(), (long) WorkedExample.number(example.map("plan"), "trials"), (long)
                        WorkedExample.number(example.keys(), "their_trials"));
            case "permuted_p" ->
                Value.share(example.number(), Resampling.defaults().permutations(), Jiang.THEIR_TRIALS);
            case "percent" -> percent(example);
            case "percent_at_optimum" -> percent(atOptimum(example));
            case "at_level" -> Value.exact(atLevel(example).number());
            case "east_conditional_power" ->
                Value.exact(eastConditionalPower(example.bench().engine(), example.number()));
            default -> throw new IllegalStateException("No figure is derived as " + rule);
        };
    }

    /** The response rate of one of two equal strategy arms, from its cells. */
    private static double armRate(List<Map<String, Object>> cells) {
        return 2
                * cells.stream()
                        .mapToDouble(cell -> WorkedExample.number(cell, "share") * WorkedExample.number(cell, "mean"))
                        .sum();
    }

    /** The geometric mean of two strata's average hazard ratios, weighted by their events. */
    private static double averageHazardRatio(WorkedExample first, WorkedExample second) {
        double share = first.cell("events") / (first.cell("events") + second.cell("events"));
        return Math.pow(first.cell("average_hazard_ratio"), share)
                * Math.pow(second.cell("average_hazard_ratio"), 1 - share);
    }

    /** A power that Zang, Liu and Yuan simulated. */
    private static Value percent(WorkedExample example) {
        long trials = (long) WorkedExample.number(example.result(), "trials");
        return Value.share(example.number(), trials, Zang.THEIR_TRIALS).times(100);
    }

    private static WorkedExample atOptimum(WorkedExample example) {
        Map<String, Object> plan = example.map("plan");
        Map<String, Object> optimum =
                example.withPlan(Trees.with(plan, "operation", "optimize")).result();
        return example.withPlan(Trees.with(plan, "design", optimum.get("design")));
    }

    private static WorkedExample atLevel(WorkedExample example) {
        double level = example.with(example.map("level")).number();
        Map<String, Object> plan = example.map("plan");
        return example.withPlan(Trees.with(plan, "design", Trees.with(Trees.map(plan.get("design")), "alpha", level)));
    }

    /** {@code inflation} is the factor by which the looks enlarge the trial. */
    private static double eastConditionalPower(Engine engine, double inflation) {
        Monitoring looks = Monitoring.at(1 / 3.0, 2 / 3.0).withSpending(Monitoring.Spending.HSD, -4.0);
        Design design = SubgroupDesign.enrichment().withMonitoring(looks);
        double n = 800 * inflation;
        double stdError = 1 / Math.sqrt(n / 3);
        TrialSummary.Effect seen = TrialSummary.Effect.of(0.943317 * stdError, stdError);
        InterimLook look = InterimLook.of(bothGroups(n)).withReached(bothGroups(n / 3));
        Analysis first = engine.analyze(
                design,
                TrialSummary.of(TrialSummary.Scale.DIFFERENCE, seen, null),
                AnalysisOptions.defaults().withLook(look));
        return engine.conditionalPower(design, Objects.requireNonNull(first.interim()), bothGroups(0.05733214))
                .probability(Claims.POSITIVE);
    }

    private static Map<String, Double> bothGroups(double value) {
        return Map.of(Claims.POSITIVE, value, Claims.NEGATIVE, value);
    }
}
