package org.markertrial.impl.registry;

import java.util.function.Function;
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
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.enrichment.EnrichmentPreset;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.strategy.StrategyPreset;
import org.markertrial.impl.subgroup.SubgroupPreset;
import org.markertrial.impl.threshold.ThresholdPreset;

/** Finds the preset that serves a design. No other part of the engine asks which design it holds. */
public final class Presets {
    private Presets() {}

    /** A graph has any number of bands and endpoints, and so is served apart from the presets of one endpoint. */
    public static <T> T match(Design design, Function<GraphDesign, T> graph, Function<Design, T> preset) {
        return design instanceof GraphDesign own ? graph.apply(own) : preset.apply(design);
    }

    public static Preset of(Design design, Endpoint endpoint) {
        Require.that(
                !(design instanceof GraphDesign),
                "design",
                "A graph is analysed from patients in bands, or from its hypotheses' `results`. It has no conditional power.");
        if (design instanceof AdaptiveEnrichmentDesign adaptive) {
            return new EnrichmentPreset(adaptive, endpoint, Claim.ANY);
        }
        if (design instanceof SubgroupDesign subgroup) {
            return new SubgroupPreset(subgroup, endpoint);
        }
        if (design instanceof ThresholdDesign threshold) {
            return new ThresholdPreset(threshold, endpoint);
        }
        if (design instanceof StratifiedDesign stratified) {
            return new StrategyPreset(stratified, endpoint);
        }
        return new StrategyPreset((StrategyDesign) design, endpoint);
    }

    /** For what no endpoint changes, with the first endpoint that the design's test allows. */
    public static Preset withoutEndpoint(Design design) {
        try {
            return of(design, Endpoint.SURVIVAL);
        } catch (InvalidInputException needsResponse) {
            return of(design, Endpoint.BINARY);
        }
    }

    /** A label for a design that has no preset in some scenario. */
    public static String kind(Design design) {
        return Words.snakeCase(design.getClass().getSimpleName().replace("Design", ""));
    }

    public static Preset of(Design design, TrialModel scenario) {
        boolean continuous = scenario.marker().continuous();
        Require.that(
                continuous == design instanceof ThresholdDesign,
                "scenario",
                continuous
                        ? "This design needs a marker that is positive or negative, but a threshold scenario's is continuous."
                        : "A threshold design needs a threshold scenario, whose marker is continuous.");
        return of(design, scenario.endpoint());
    }
}
