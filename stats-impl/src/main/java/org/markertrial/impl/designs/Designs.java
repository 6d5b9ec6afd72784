package org.markertrial.impl.designs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.designs.enrichment.EnrichmentPlan;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.designs.graph.GraphScenario;
import org.markertrial.impl.designs.strategy.StrategyPlan;
import org.markertrial.impl.designs.subgroup.SubgroupPlan;
import org.markertrial.impl.designs.threshold.ThresholdPlan;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.plan.Comparisons;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.Setting;

/** Compiles a design to its plan. No other part of the engine asks which design it holds. */
public final class Designs {
    private Designs() {}

    public static CompiledDesign plan(Design design, Setting setting) {
        if (design instanceof GraphDesign graph) {
            return Family.of(graph, setting).plan();
        }
        if (design instanceof AdaptiveEnrichmentDesign adaptive) {
            return EnrichmentPlan.of(adaptive, setting);
        }
        if (design instanceof SubgroupDesign subgroup) {
            return new SubgroupPlan(subgroup, setting);
        }
        if (design instanceof ThresholdDesign threshold) {
            return ThresholdPlan.of(threshold, setting);
        }
        return design instanceof StratifiedDesign stratified
                ? StrategyPlan.of(stratified, setting)
                : StrategyPlan.of((StrategyDesign) design, setting);
    }

    /** For what no endpoint changes, with the first endpoint that the design's test allows. */
    public static CompiledDesign plan(Design design) {
        try {
            return plan(design, Setting.assuming(Endpoint.SURVIVAL));
        } catch (InvalidInputException needsResponse) {
            return plan(design, Setting.assuming(Endpoint.BINARY));
        }
    }

    public static Study study(Design design, TrialModel scenario) {
        return study(design, scenario, Optional.empty());
    }

    /** {@code positive} is the positive one of two bands, if their names do not say. */
    private static Study study(Design design, TrialModel given, Optional<String> positive) {
        Require.that(
                !(design instanceof ThresholdDesign) || given.marker().continuous(),
                "scenario",
                "A threshold design needs a threshold scenario, whose marker is continuous.");
        TrialModel scenario = design instanceof GraphDesign graph
                ? GraphScenario.of(graph, given)
                : design instanceof ThresholdDesign ? given : given.inGroups(positive);
        return new Study(plan(design, Setting.of(scenario)), scenario);
    }

    /** With no designs, every one that applies to the scenario. The graphs among them name what the scenario leaves unnamed. */
    public static Comparison compare(
            List<Design> given, TrialModel truth, CompareOptions options, Execution execution) {
        List<Design> designs = given.isEmpty()
                ? DefaultDesigns.all(truth.marker().continuous() ? truth : truth.inGroups(Optional.empty()))
                : Require.some("designs", given, 100);
        Require.that(
                options.names().isEmpty() || options.names().size() == given.size(),
                "design_names",
                "`design_names` must have one name for each of the `designs`.");
        List<GraphDesign> graphs = designs.stream()
                .flatMap(design -> design instanceof GraphDesign graph ? Stream.of(graph) : Stream.empty())
                .toList();
        TrialModel scenario =
                graphs.isEmpty() || !truth.marker().grouped() ? truth : GraphScenario.named(graphs.get(0), truth);
        Optional<String> positive = truth.positiveBand()
                .or(() -> graphs.stream()
                        .flatMap(graph -> GraphScenario.favouredBand(graph).stream())
                        .findFirst())
                .filter(band -> truth.marker().bands().size() == 2
                        && truth.endpoints().size() == 1
                        && truth.marker().bands().contains(band));
        List<Comparisons.ComparedDesign> compared = new ArrayList<>();
        for (Design design : designs) {
            String kind = Words.snakeCase(design.getClass().getSimpleName().replace("Design", ""));
            compared.add(new Comparisons.ComparedDesign(design, kind, () -> study(design, scenario, positive)));
        }
        return new Comparisons(options, positive).compare(compared, scenario, execution);
    }
}
