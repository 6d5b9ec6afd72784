package org.markertrial.validation;

import java.util.List;
import java.util.Map;
import org.markertrial.api.design.Resampling;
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
            // With equal arms and a standard deviation of 1, the information is a quarter of the patients.
            case "information" -> Value.exact(example.number() / 4);
            case "positives" ->
                Value.exact(example.number()
                        * WorkedExample.number(Trees.map(example.map("plan").get("scenario")), "prevalence"));
            case "arm_rate" -> Value.exact(armRate(example.rows()));
            case "permuted_p" ->
                Value.share(example.number(), Resampling.defaults().permutations(), Jiang.THEIR_TRIALS);
            case "percent" -> percent(example);
            case "percent_at_optimum" -> percent(atOptimum(example));
            case "east_conditional_power" -> Value.exact(eastConditionalPower(example));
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

    /** The example's number is the factor by which the looks enlarge the trial. */
    private static double eastConditionalPower(WorkedExample example) {
        double n = 800 * example.number();
        double stdError = 1 / Math.sqrt(n / 3);
        Map<String, Object> plan = Trees.pairs(
                "operation", "analyze_summary",
                "design", example.map("plan").get("design"),
                "estimates",
                        Map.of(
                                "scale",
                                "difference",
                                "positive",
                                Map.of("estimate", 0.943317 * stdError, "std_error", stdError)),
                "look", Map.of("planned", n, "reached", n / 3));
        Object interim = example.withPlan(plan).result().get("interim");
        plan = Trees.pairs(
                "operation",
                "conditional_power",
                "design",
                plan.get("design"),
                "interim",
                interim,
                "effect",
                0.05733214);
        return WorkedExample.number(example.withPlan(plan).rows().get(0), "probability");
    }
}
