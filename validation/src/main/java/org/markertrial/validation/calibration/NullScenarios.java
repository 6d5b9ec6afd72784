package org.markertrial.validation.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;

/** Changes a scenario's effects, so that a null hypothesis holds in the same patients. */
final class NullScenarios {
    private NullScenarios() {}

    /** The effect at which a design's claims begin to be false: none, or its margin, on the side of harm. */
    static double nullEffect(Design design, Scenario scenario) {
        Double margin = design instanceof SubgroupDesign subgroup ? subgroup.margin() : null;
        if (margin == null) {
            return 0;
        }
        if (scenario.endpoint() == Endpoint.SURVIVAL) {
            return StrictMath.log(margin);
        }
        return scenario.benefit() == AnalysisOptions.Benefit.HIGHER ? -margin : margin;
    }

    /** As {@link #withEffects}, with an assay that mixes no positives among the negatives. */
    static @Nullable Scenario unmixed(MarkerScenario scenario, double specificity, UnaryOperator<ByMarker> change) {
        return changed(scenario, new Assay(1, specificity, scenario.assay().unavailable()), change);
    }

    /**
     * With the marker groups' differences or log hazard ratios changed; null if a rate would leave 0 to 1. Bands and a
     * continuous marker lose all their effect.
     */
    static @Nullable Scenario withEffects(Scenario scenario, UnaryOperator<ByMarker> change) {
        if (scenario instanceof BandsScenario bands) {
            return bands.withEndpoints(
                    bands.endpoints().stream().map(NullScenarios::withoutEffect).toList());
        }
        if (scenario instanceof ContinuousScenario continuous) {
            return continuous.withoutEffect();
        }
        MarkerScenario groups = (MarkerScenario) scenario;
        return changed(groups, groups.assay(), change);
    }

    private static @Nullable Scenario changed(MarkerScenario scenario, Assay assay, UnaryOperator<ByMarker> change) {
        if (scenario instanceof NormalScenario normal) {
            return normal.withAssay(assay).withEffect(change.apply(normal.effect()));
        }
        if (scenario instanceof BinaryScenario binary) {
            return BinaryEffects.changed(binary.withAssay(assay), change);
        }
        SurvivalScenario survival = (SurvivalScenario) scenario;
        List<Double> positive = new ArrayList<>();
        List<Double> negative = new ArrayList<>();
        for (int period = 0; period <= survival.hazardBreaks().size(); period++) {
            ByMarker effect = change.apply(new ByMarker(
                    StrictMath.log(survival.hazardRatio().at(true, period)),
                    StrictMath.log(survival.hazardRatio().at(false, period))));
            positive.add(StrictMath.exp(effect.positive()));
            negative.add(StrictMath.exp(effect.negative()));
        }
        return survival.withAssay(assay).withHazardRatio(new SeriesByMarker(positive, negative));
    }

    private static BandEndpoint withoutEffect(BandEndpoint endpoint) {
        if (endpoint instanceof BandEndpoint.Binary binary) {
            return new BandEndpoint.Binary(binary.name(), binary.control(), binary.control(), binary.benefit(), 0);
        }
        if (endpoint instanceof BandEndpoint.Normal normal) {
            return new BandEndpoint.Normal(
                    normal.name(), List.of(0.0), normal.sd(), normal.control(), normal.benefit(), 0);
        }
        BandEndpoint.Survival survival = (BandEndpoint.Survival) endpoint;
        return new BandEndpoint.Survival(
                survival.name(), List.of(List.of(1.0)), null, survival.controlHazard(), List.of(), survival.benefit());
    }
}
