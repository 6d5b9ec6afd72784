package org.markertrial.impl.designs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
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
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ScenarioPrior;
import org.markertrial.impl.designs.enrichment.EnrichmentPlan;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.designs.graph.GraphScenario;
import org.markertrial.impl.designs.strategy.StrategyPlan;
import org.markertrial.impl.designs.subgroup.SubgroupPlan;
import org.markertrial.impl.designs.threshold.ThresholdPlan;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.plan.Comparisons;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Setting;

/** Compiles a design to its plan. No other part of the engine asks which design it holds. */
public final class Designs {
    private Designs() {}

    public static CompiledDesign plan(Design design, Setting setting) {
        CompiledDesign plan = compiled(design, setting);
        Resizing.of(plan).ifPresent(Resizing::check);
        return plan;
    }

    private static CompiledDesign compiled(Design design, Setting setting) {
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
        return study(design, scenario, Prior.of(scenario), Optional.empty());
    }

    public static Study study(Design design, Scenario scenario, int threads) {
        Prior prior = Prior.of(scenario, threads);
        return study(design, centre(scenario, prior), prior, Optional.empty());
    }

    /** A prior with one row is that row's scenario. */
    private static TrialModel centre(Scenario scenario, Prior prior) {
        return prior.size() > 1 && scenario instanceof ScenarioPrior given
                ? TrialModel.of(given.centre())
                : prior.rows().get(0).scenario();
    }

    /** {@code positive} is the positive one of two bands, if their names do not say. */
    private static Study study(Design design, TrialModel given, Prior prior, Optional<String> positive) {
        Require.that(
                !(design instanceof ThresholdDesign) || given.marker().continuous(),
                "scenario",
                "A threshold design needs a threshold scenario, whose marker is continuous.");
        UnaryOperator<TrialModel> suited = own -> design instanceof GraphDesign graph
                ? GraphScenario.of(graph, own)
                : design instanceof ThresholdDesign ? own : own.inGroups(positive);
        TrialModel scenario = suited.apply(given);
        // Every row's endpoints are in one order, whichever is the slowest there.
        return new Study(
                plan(design, Setting.of(scenario)),
                scenario,
                prior.size() == 1
                        ? Prior.of(scenario)
                        : prior.map(row -> suited.apply(row).only(scenario.endpointNames())));
    }

    /** With no designs, every one that applies to the scenario. The graphs among them name what the scenario leaves unnamed. */
    public static Comparison compare(
            List<Design> given, Scenario assumed, CompareOptions options, Execution execution) {
        Prior rows = Prior.of(assumed, execution.threads());
        TrialModel truth = centre(assumed, rows);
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
        UnaryOperator<TrialModel> named =
                own -> graphs.isEmpty() || !own.marker().grouped() ? own : GraphScenario.named(graphs.get(0), own);
        TrialModel scenario = named.apply(truth);
        Prior prior = rows.map(named);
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
            compared.add(new Comparisons.ComparedDesign(design, kind, () -> study(design, scenario, prior, positive)));
        }
        return new Comparisons(options, positive, prior).compare(compared, scenario, execution);
    }
}
