package org.markertrial.validation.calibration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.BinaryThresholdScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.NormalThresholdScenario;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;

/** Draws scenarios, each as a function of the strength of its effects: none at 0, and the strongest at 1. */
record Scenarios(SplittableRandom random) {
    /** The factor that a randomisation may be stratified by. */
    static final String STRATUM = "site";

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    double logBetween(double low, double high) {
        return low * StrictMath.pow(high / low, random.nextDouble());
    }

    /** The negatives' effect is from -1 to 1 times the positives', so half of the effects are opposite. */
    DoubleFunction<Scenario> draw(Design design, Endpoint endpoint) {
        List<PrognosticFactor> factors = design.randomization().by().isEmpty()
                ? List.of()
                : List.of(factor(STRATUM, 3, endpoint), factor("grade", 4, endpoint));
        AnalysisOptions.Benefit benefit = chance(0.25) ? AnalysisOptions.Benefit.LOWER : AnalysisOptions.Benefit.HIGHER;
        DoubleFunction<Scenario> upward = design instanceof GraphDesign graph
                ? new GraphScenarios(this).draw(graph, endpoint, factors, benefit)
                : design instanceof ThresholdDesign
                        ? threshold(endpoint, factors, benefit)
                        : grouped(design, endpoint, factors, benefit);
        return strength -> upward.apply(benefit == AnalysisOptions.Benefit.HIGHER ? strength : -strength);
    }

    private PrognosticFactor factor(String name, int levels, Endpoint endpoint) {
        return new PrognosticFactor(
                name,
                IntStream.rangeClosed(1, levels).mapToObj(String::valueOf).toList(),
                Collections.nCopies(levels, 1.0 / levels),
                Stream.generate(() -> endpoint == Endpoint.NORMAL ? between(-1, 1) : logBetween(0.4, 2.5))
                        .limit(levels)
                        .toList());
    }

    private DoubleFunction<Scenario> grouped(
            Design design, Endpoint endpoint, List<PrognosticFactor> factors, AnalysisOptions.Benefit benefit) {
        double prevalence = between(0.05, 0.95);
        double ratio = between(-1, 1);
        boolean prognostic = chance(0.5);
        boolean keepsUnknown = design instanceof SubgroupDesign subgroup
                && subgroup.unavailable() != SubgroupDesign.Unavailable.EXCLUDE;
        boolean imperfect = chance(0.12);
        Assay assay = new Assay(
                imperfect ? between(0.8, 1) : 1,
                imperfect ? between(0.8, 1) : 1,
                keepsUnknown ? between(0.05, 0.3) : 0);
        return switch (endpoint) {
            case BINARY -> {
                double rate = rate();
                ByMarker control = new ByMarker(rate, prognostic ? rate() : rate);
                yield strength -> new BinaryScenario(
                        prevalence,
                        control,
                        new ByMarker(
                                shifted(control.positive(), 4 * strength),
                                shifted(control.negative(), 4 * ratio * strength)),
                        assay,
                        factors,
                        benefit);
            }
            case NORMAL -> {
                ByMarker control = new ByMarker(prognostic ? between(-2, 2) : 0, 0);
                yield strength -> new NormalScenario(
                        prevalence,
                        new ByMarker(2 * strength, 2 * ratio * strength),
                        1,
                        control,
                        assay,
                        factors,
                        benefit);
            }
            case SURVIVAL -> {
                DoubleFunction<SurvivalScenario> plain = survival(prevalence, ratio, prognostic, assay);
                yield strength -> plain.apply(strength).withFactors(factors).withBenefit(benefit);
            }
        };
    }

    /** A third of rates lie within 0.05 of 0 or 1. */
    double rate() {
        double extreme = logBetween(0.002, 0.05);
        return chance(1.0 / 3) ? (chance(0.6) ? extreme : 1 - extreme) : between(0.05, 0.95);
    }

    static double shifted(double rate, double logOddsRatio) {
        return 1 / (1 + (1 - rate) / rate * StrictMath.exp(-logOddsRatio));
    }

    /** A quarter of hazards make events rare. */
    double hazard() {
        return chance(0.25) ? logBetween(0.0005, 0.005) : logBetween(0.01, 0.2);
    }

    Timeline timeline() {
        return chance(0.1)
                ? Timeline.COMPLETE
                : Timeline.over(between(6, 24), between(0, 18)).withDropout(chance(0.3) ? 0.01 : 0);
    }

    private DoubleFunction<SurvivalScenario> survival(
            double prevalence, double ratio, boolean prognostic, Assay assay) {
        double hazard = hazard();
        SeriesByMarker control = SeriesByMarker.of(hazard * (prognostic ? logBetween(0.25, 4) : 1), hazard);
        Timeline timeline = timeline();
        List<Double> delay = chance(0.1) ? List.of(between(1, 3)) : List.of();
        DoubleFunction<List<Double>> ratios =
                log -> delay.isEmpty() ? List.of(StrictMath.exp(log)) : List.of(1.0, StrictMath.exp(log));
        return strength -> new SurvivalScenario(
                prevalence,
                new SeriesByMarker(ratios.apply(-2 * strength), ratios.apply(-2 * ratio * strength)),
                null,
                control,
                delay,
                timeline,
                assay,
                List.of(),
                AnalysisOptions.Benefit.HIGHER);
    }

    private DoubleFunction<Scenario> threshold(
            Endpoint endpoint, List<PrognosticFactor> factors, AnalysisOptions.Benefit benefit) {
        double cutoff = between(0, 0.8);
        ThresholdScenario.Shape shape = chance(0.7) ? ThresholdScenario.Shape.STEP : ThresholdScenario.Shape.LINEAR;
        double prognostic = chance(0.5) ? logBetween(0.25, 4) : 1;
        double rate = rate();
        double hazard = hazard();
        Timeline timeline = timeline();
        return strength -> switch (endpoint) {
            case BINARY ->
                new BinaryThresholdScenario(
                        cutoff, rate, shifted(rate, 4 * strength), shape, prognostic, factors, benefit);
            case NORMAL ->
                new NormalThresholdScenario(
                        cutoff, 2 * strength, 1, 0, shape, StrictMath.log(prognostic), factors, benefit);
            case SURVIVAL ->
                new ThresholdScenario(
                        cutoff,
                        StrictMath.exp(-2 * strength),
                        shape,
                        null,
                        hazard,
                        prognostic,
                        timeline,
                        factors,
                        benefit);
        };
    }

    /** The effect at which a design's claims begin to be false: none, or its margin, on the side of harm. */
    static double nullEffect(Design design, Scenario scenario) {
        Double margin = design instanceof SubgroupDesign subgroup ? subgroup.margin() : null;
        if (margin == null) {
            return 0;
        }
        return scenario.endpoint() == Endpoint.SURVIVAL
                ? StrictMath.log(margin)
                : scenario.benefit() == AnalysisOptions.Benefit.HIGHER ? -margin : margin;
    }

    /** The same patients, with their effects changed, and an assay that mixes no positives among the negatives. */
    static @Nullable Scenario unmixed(Scenario scenario, double specificity, UnaryOperator<ByMarker> change) {
        MarkerScenario marker = (MarkerScenario) scenario;
        return withEffects(
                marker.withAssay(new Assay(1, specificity, marker.assay().unavailable())), change);
    }

    /** The same patients, with the effects changed: a difference, or a log hazard ratio. Null if a rate would leave 0 to 1. */
    static @Nullable Scenario withEffects(Scenario scenario, UnaryOperator<ByMarker> change) {
        if (scenario instanceof BandsScenario bands) {
            return GraphScenarios.withoutEffect(bands);
        }
        if (scenario instanceof ContinuousScenario continuous) {
            return continuous.withoutEffect();
        }
        if (scenario instanceof NormalScenario normal) {
            return normal.withEffect(change.apply(normal.effect()));
        }
        if (scenario instanceof BinaryScenario binary) {
            return BinaryEffects.changed(binary, change);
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
        return survival.withHazardRatio(new SeriesByMarker(positive, negative));
    }
}
