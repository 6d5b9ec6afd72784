package org.markertrial.validation.calibration;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.SubgroupDesign.Procedure;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.Scenario;

/**
 * What simulated trials show of one setting. Its seed is not one that the engine's own checks use.
 *
 * @param done the simulations so far, each of which took the next seed
 */
record Truth(Setting setting, Engine engine, long trials, Execution execution, Map<List<Object>, Simulation> done) {
    private static final Set<Procedure> PROTECT_NEGATIVES =
            EnumSet.of(Procedure.MAST, Procedure.SEQUENTIAL, Procedure.PARALLEL);

    Truth(Setting setting, Engine engine, long trials, Execution execution) {
        this(setting, engine, trials, execution, new HashMap<>());
    }

    private Simulation simulate(Design design, Scenario scenario, int n) {
        SimulationOptions options = SimulationOptions.of(TrialSize.of(n), trials, setting.seed() + done.size());
        return done.computeIfAbsent(
                List.of(design, scenario, n), key -> engine.simulate(design, scenario, options, execution));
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
            return chance(setting.design() instanceof AdaptiveEnrichmentDesign ? Claims.ANY : firstClaim(n), n);
        }
        return switch (subgroup.procedure()) {
            case MAST -> chance(Claims.POSITIVE, n) - chance(Claims.OVERALL, n);
            case FALLBACK, OVERALL_AND_POSITIVE -> {
                // The parallel procedure makes the same test in positives, and nothing else gives their claim.
                Design parallel = subgroup.withProcedure(Procedure.PARALLEL);
                yield simulate(parallel, setting.scenario(), n)
                        .row(Claims.POSITIVE)
                        .probability();
            }
            default -> chance(Claims.POSITIVE, n);
        };
    }

    /**
     * The largest chance of a false claim, over the level: with no effect at all or, for the interaction, a common one;
     * and in negatives who gain nothing.
     */
    double level(int n) {
        double none = NullScenarios.nullEffect(setting.design(), setting.scenario());
        Scenario nothing = withCommonEffect(none);
        if (nothing == null) {
            return 0;
        }
        String claim = firstClaim(n);
        if (claim.equals(Claims.QUALITATIVE) && setting.scenario() instanceof MarkerScenario groups) {
            return Math.max(
                    level(claim, NullScenarios.unmixed(groups, 1, effect -> new ByMarker(effect.positive(), 0)), n),
                    level(claim, NullScenarios.unmixed(groups, 1, effect -> new ByMarker(0, effect.negative())), n));
        }
        if (claim.equals(Claims.INTERACTION) && setting.scenario() instanceof MarkerScenario groups) {
            double prevalence = groups.prevalence();
            Scenario common = NullScenarios.withEffects(
                    groups,
                    effect -> ByMarker.both(prevalence * effect.positive() + (1 - prevalence) * effect.negative()));
            return level(claim, common == null ? nothing : common, n);
        }
        if (setting.design() instanceof StrategyDesign strategy && strategy.marginalEffect() != null) {
            return level(Claims.STRATEGY, withCommonEffect(strategy.marginalEffect()), n);
        }
        if (setting.perGroup()) {
            return Math.max(level(Claims.POSITIVE, nothing, n), level(Claims.NEGATIVE, nothing, n));
        }
        List<String> claims = simulate(setting.design(), nothing, n).rows().stream()
                .map(Simulation.Row::claim)
                .toList();
        double any = level(claims.contains(Claims.ANY) ? Claims.ANY : claims.get(claims.size() - 1), nothing, n);
        if (setting.design() instanceof SubgroupDesign subgroup
                && PROTECT_NEGATIVES.contains(subgroup.procedure())
                && setting.scenario() instanceof MarkerScenario groups) {
            Scenario inPositives = NullScenarios.unmixed(
                    groups, groups.assay().specificity(), effect -> new ByMarker(effect.positive(), none));
            return Math.max(any, level(Claims.NEGATIVE, inPositives, n));
        }
        return any;
    }

    /** Under one null hypothesis; 0 if no rates can make it true. */
    private double level(String claim, @Nullable Scenario scenario, int n) {
        Design design = setting.design();
        return scenario == null ? 0 : simulate(design, scenario, n).row(claim).probability() / design.alpha();
    }

    /** The same for the setting's planned analysis, in so many trials; 0 if it has none. */
    double analysedLevel(int n, long analyses) {
        PlannedAnalysis analysis = setting.variant().analysis();
        if (analysis == null) {
            return 0;
        }
        Scenario nothing = Objects.requireNonNull(withCommonEffect(0));
        return analysis.falseClaims(setting, nothing, n, analyses, engine, execution)
                / setting.design().alpha();
    }

    private @Nullable Scenario withCommonEffect(double common) {
        return NullScenarios.withEffects(setting.scenario(), effect -> ByMarker.both(common));
    }
}
