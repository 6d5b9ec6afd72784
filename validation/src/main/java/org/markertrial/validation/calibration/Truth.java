package org.markertrial.validation.calibration;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.Scenario;

/** What simulated trials show of one setting. Its seed is not one that the engine's own checks use. */
final class Truth {
    private final Setting setting;
    private final Engine engine;
    private final long trials;
    private final Execution execution;
    private final Map<List<Object>, Simulation> done = new HashMap<>();

    /** The chance of a false claim over the level, under one null hypothesis. */
    record Size(String claim, double ratio) {}

    Truth(Setting setting, Engine engine, long trials, Execution execution) {
        this.setting = setting;
        this.engine = engine;
        this.trials = trials;
        this.execution = execution;
    }

    private Simulation simulate(Design design, Scenario scenario, int n) {
        return done.computeIfAbsent(
                List.of(design, scenario, n),
                key -> engine.simulate(
                        design,
                        scenario,
                        SimulationOptions.of(TrialSize.of(n), trials, setting.seed() + done.size()),
                        execution));
    }

    double chance(String claim, int n) {
        return simulate(setting.design(), setting.scenario(), n).row(claim).probability();
    }

    /** The claim that comes first in the design's results. */
    private String firstClaim(int n) {
        return simulate(setting.design(), setting.scenario(), n).rows().get(0).claim();
    }

    /** The power of the test that a size is for. */
    double sizedPower(int n) {
        if (setting.perGroup()) {
            return Math.min(chance(Claims.POSITIVE, n), chance(Claims.NEGATIVE, n));
        }
        if (!(setting.design() instanceof SubgroupDesign subgroup)) {
            Simulation.Row first =
                    simulate(setting.design(), setting.scenario(), n).rows().get(0);
            return setting.design() instanceof AdaptiveEnrichmentDesign ? chance(Claims.ANY, n) : first.probability();
        }
        return switch (subgroup.procedure()) {
            case MAST -> chance(Claims.POSITIVE, n) - chance(Claims.OVERALL, n);
            // The parallel procedure makes the same test in positives, and nothing else gives their claim.
            case FALLBACK, OVERALL_AND_POSITIVE ->
                simulate(
                                SubgroupDesign.of(SubgroupDesign.Procedure.PARALLEL)
                                        .withPTreated(subgroup.pTreated())
                                        .withMonitoring(subgroup.monitoring()),
                                setting.scenario(),
                                n)
                        .row(Claims.POSITIVE)
                        .probability();
            default -> chance(Claims.POSITIVE, n);
        };
    }

    /** The test's sizes: with no effect at all or, for the interaction, a common one; and in negatives who gain nothing. */
    List<Size> sizes(int n) {
        Scenario scenario = setting.scenario();
        double none = Scenarios.nullEffect(setting.design(), scenario);
        Scenario nothing = Scenarios.withEffects(scenario, effect -> ByMarker.both(none));
        if (nothing == null) {
            return List.of();
        }
        if (firstClaim(n).equals(Claims.QUALITATIVE)) {
            return Stream.<UnaryOperator<ByMarker>>of(
                            effect -> new ByMarker(effect.positive(), 0), effect -> new ByMarker(0, effect.negative()))
                    .map(one ->
                            size(Claims.QUALITATIVE, Objects.requireNonNull(Scenarios.unmixed(scenario, 1, one)), n))
                    .toList();
        }
        if (firstClaim(n).equals(Claims.INTERACTION)) {
            double prevalence = ((MarkerScenario) scenario).prevalence();
            Scenario common = Scenarios.withEffects(
                    scenario,
                    effect -> ByMarker.both(prevalence * effect.positive() + (1 - prevalence) * effect.negative()));
            return List.of(size(Claims.INTERACTION, common == null ? nothing : common, n));
        }
        if (setting.design() instanceof StrategyDesign strategy && strategy.marginalEffect() != null) {
            Scenario stated = Scenarios.withEffects(
                    scenario, effect -> ByMarker.both(Objects.requireNonNull(strategy.marginalEffect())));
            return stated == null ? List.of() : List.of(size(Claims.STRATEGY, stated, n));
        }
        if (setting.perGroup()) {
            return List.of(size(Claims.POSITIVE, nothing, n), size(Claims.NEGATIVE, nothing, n));
        }
        List<Simulation.Row> rows = simulate(setting.design(), nothing, n).rows();
        Size any = size(
                rows.stream().anyMatch(row -> row.claim().equals(Claims.ANY))
                        ? Claims.ANY
                        : rows.get(rows.size() - 1).claim(),
                nothing,
                n);
        boolean protectsNegatives = setting.design() instanceof SubgroupDesign subgroup
                && List.of(
                                SubgroupDesign.Procedure.MAST,
                                SubgroupDesign.Procedure.SEQUENTIAL,
                                SubgroupDesign.Procedure.PARALLEL)
                        .contains(subgroup.procedure());
        Scenario inPositives = !protectsNegatives
                ? null
                : Scenarios.unmixed(
                        scenario,
                        ((MarkerScenario) scenario).assay().specificity(),
                        effect -> new ByMarker(effect.positive(), none));
        return inPositives == null ? List.of(any) : List.of(any, size(Claims.NEGATIVE, inPositives, n));
    }

    /** The size of the setting's planned analysis, over the level, in so many trials; 0 if it has none. */
    double analysedSize(int n, long analyses) {
        PlannedAnalysis analysis = setting.variant().analysis();
        if (analysis == null) {
            return 0;
        }
        Scenario nothing =
                Objects.requireNonNull(Scenarios.withEffects(setting.scenario(), effect -> ByMarker.both(0)));
        return analysis.falseClaims(setting, nothing, n, analyses, engine, execution)
                / setting.design().alpha();
    }

    private Size size(String claim, Scenario scenario, int n) {
        return new Size(
                claim,
                simulate(setting.design(), scenario, n).row(claim).probability()
                        / setting.design().alpha());
    }
}
