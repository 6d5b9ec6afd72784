package org.markertrial.validation.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;

/** Draws scenarios, each as a function of the strength of its effects: none at 0, and the strongest at 1. */
record Scenarios(SplittableRandom random) {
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
        if (design instanceof ThresholdDesign) {
            return threshold();
        }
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
                        assay);
            }
            case NORMAL -> {
                ByMarker control = new ByMarker(prognostic ? between(-2, 2) : 0, 0);
                yield strength -> new NormalScenario(
                        prevalence, new ByMarker(2 * strength, 2 * ratio * strength), 1, control, assay);
            }
            case SURVIVAL -> survival(prevalence, ratio, prognostic, assay);
        };
    }

    /** A third of rates lie within 0.05 of 0 or 1. */
    private double rate() {
        double extreme = logBetween(0.002, 0.05);
        return chance(1.0 / 3) ? (chance(0.6) ? extreme : 1 - extreme) : between(0.05, 0.95);
    }

    private static double shifted(double rate, double logOddsRatio) {
        return 1 / (1 + (1 - rate) / rate * StrictMath.exp(-logOddsRatio));
    }

    /** A quarter of hazards make events rare. */
    private double hazard() {
        return chance(0.25) ? logBetween(0.0005, 0.005) : logBetween(0.01, 0.2);
    }

    private Timeline timeline() {
        return chance(0.1)
                ? Timeline.COMPLETE
                : Timeline.over(between(6, 24), between(0, 18)).withDropout(chance(0.3) ? 0.01 : 0);
    }

    private DoubleFunction<Scenario> survival(double prevalence, double ratio, boolean prognostic, Assay assay) {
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
                assay);
    }

    private DoubleFunction<Scenario> threshold() {
        ThresholdScenario base = new ThresholdScenario(
                between(0, 0.8),
                1,
                chance(0.7) ? ThresholdScenario.Shape.STEP : ThresholdScenario.Shape.LINEAR,
                null,
                hazard(),
                chance(0.5) ? logBetween(0.25, 4) : 1,
                timeline());
        return strength -> base.withHazardRatio(StrictMath.exp(-2 * strength));
    }

    /** Negatives gain nothing, and include no missed positives, who would give them a real benefit. */
    static Scenario withoutNegativeEffect(Scenario scenario) {
        Assay given = ((MarkerScenario) scenario).assay();
        Assay assay = new Assay(1, given.specificity(), given.unavailable());
        Scenario changed = Objects.requireNonNull(withEffects(scenario, effect -> new ByMarker(effect.positive(), 0)));
        return switch (changed.endpoint()) {
            case BINARY -> ((BinaryScenario) changed).withAssay(assay);
            case NORMAL -> ((NormalScenario) changed).withAssay(assay);
            case SURVIVAL -> ((SurvivalScenario) changed).withAssay(assay);
        };
    }

    /** The same patients, with the effects changed: a difference, or a log hazard ratio. Null if a rate would leave 0 to 1. */
    static @Nullable Scenario withEffects(Scenario scenario, UnaryOperator<ByMarker> change) {
        if (scenario instanceof ThresholdScenario threshold) {
            return threshold.withHazardRatio(1);
        }
        if (scenario instanceof NormalScenario normal) {
            return normal.withEffect(change.apply(normal.effect()));
        }
        if (scenario instanceof BinaryScenario binary) {
            ByMarker control = binary.control();
            ByMarker effect = change.apply(new ByMarker(
                    binary.treated().positive() - control.positive(),
                    binary.treated().negative() - control.negative()));
            ByMarker treated =
                    new ByMarker(control.positive() + effect.positive(), control.negative() + effect.negative());
            return DoubleStream.of(treated.positive(), treated.negative()).allMatch(rate -> rate >= 0 && rate <= 1)
                    ? binary.withTreated(treated)
                    : null;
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
