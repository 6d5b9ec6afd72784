package org.markertrial.impl.designs.enrichment;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/**
 * The conditional power of each option at a real interim look (docs/methods-enrichment.md, "At the interim look").
 *
 * @param effect the differences, or log hazard ratios, from now on
 */
record OptionPowers(EnrichmentPlan plan, EnrichmentInterim interim, ByMarker effect) {
    /** With the effects as they have been seen. */
    OptionPowers(EnrichmentPlan plan, EnrichmentInterim interim) {
        this(plan, interim, each(interim, EnrichmentInterim.Seen::estimate));
    }

    /** With any effects that a user gives, by group or for every group. */
    static ConditionalPower of(EnrichmentPlan plan, EnrichmentInterim planned, ConditionalOptions options) {
        Map<String, Double> effects = options.effects();
        EnrichmentInterim interim = sized(planned, options);
        Require.that(
                !interim.seen().isEmpty(),
                "analysis",
                "There is no conditional power, because a marker group had no finite estimate with a standard error at the interim look.");
        Require.that(interim.secondStage() > 0, "planned", Remark.EVENTS_TO_COME_UNKNOWN.words());
        effects.keySet().stream()
                .filter(name -> !name.equals(Claims.EVERY))
                .forEach(name -> Require.among("effect", "`effect` names", name, "the marker groups", Marker.GROUPS));
        ByMarker assumed =
                new ByMarker(assumed(interim, effects, Band.POSITIVE), assumed(interim, effects, Band.NEGATIVE));
        Narrative narrative = plan.narrative();
        narrative.say(new EnrichmentFinding.OptionEffects(interim.measure(), assumed, effects.isEmpty()));
        narrative.say(new EnrichmentFinding.StillToCome(interim, false));
        if (options.predictive()) {
            narrative.say(Remark.PREDICTIVE_POWER);
        }
        return new ConditionalPower(
                plan.design(),
                narrative.account(),
                new OptionPowers(plan, interim, assumed).rows(options.predictive()));
    }

    /** Another final size is stage 2's to make up. */
    private static EnrichmentInterim sized(EnrichmentInterim interim, ConditionalOptions options) {
        boolean survival = Measures.ofHazards(interim.measure());
        Integer size = options.size(survival);
        if (size == null || interim.seen().isEmpty()) {
            return interim;
        }
        double first = interim.seen().get(2).information() + interim.stillToCome();
        Require.value(size > first, survival ? "events" : "n", size, "above stage 1's " + Words.number(first));
        return interim.withSecondStage(size - first);
    }

    private static double assumed(EnrichmentInterim interim, Map<String, Double> effects, Band group) {
        Double given = effects.getOrDefault(group.label(), effects.get(Claims.EVERY));
        return given == null
                ? interim.seen().get(group.index()).estimate()
                : Measures.tested("effect", given, interim.measure(), 1);
    }

    private static ByMarker each(EnrichmentInterim interim, ToDoubleFunction<EnrichmentInterim.Seen> figure) {
        List<EnrichmentInterim.Seen> seen = interim.seen();
        return new ByMarker(figure.applyAsDouble(seen.get(0)), figure.applyAsDouble(seen.get(1)));
    }

    /** A {@code predictive} power draws each group's effect about its estimate. */
    List<ConditionalPower.Row> rows(boolean predictive) {
        EnrichmentInterim.Seen positives = interim.seen().get(0);
        EnrichmentInterim.Seen all = interim.seen().get(2);
        int favourable = plan.test().scale.favourable();
        Score positive = perUnit(positives, effect.positive()).times(favourable);
        Score negative = perUnit(interim.seen().get(1), effect.negative()).times(favourable);
        BiFunction<Double, ByMarker, Continuation.Groups> split = (units, counts) -> {
            double share = counts.positive() / (counts.positive() + counts.negative());
            return new Continuation.Groups(sum(positive, units * share), sum(negative, units * (1 - share)));
        };
        double firstShare = plan.design().interim();
        ByMarker atRisk = each(interim, seen -> seen.patients() - seen.information());
        ByMarker toEnter = each(interim, seen -> seen.patients() * (1 - firstShare) / firstShare);
        Continuation.Groups atLook = split.apply(all.information(), each(interim, EnrichmentInterim.Seen::information));
        Continuation continuation = new Continuation(
                plan,
                atLook,
                split.apply(interim.stillToCome(), toCome(interim.stillToCome(), atRisk)),
                split.apply(interim.secondStage(), toCome(interim.secondStage(), toEnter)),
                sum(positive, interim.secondStage()));
        double inPositives = positives.z() * Math.sqrt(atLook.positive().nullVariance());
        double inAll = all.z() * Math.sqrt(atLook.overall().nullVariance());
        ByMarker perError = new ByMarker(
                positives.stdError() / positive.nullVariance(),
                interim.seen().get(1).stdError() / negative.nullVariance());
        List<ConditionalPower.Row> rows = new ArrayList<>();
        for (Selection option : List.of(Selection.POSITIVE, Selection.OVERALL, Selection.BOTH)) {
            Continuation.Look look = new Continuation.Look(option, inPositives, inAll);
            OperatingCharacteristics chances = predictive
                    ? continuation.predictive(look, perError)
                    : continuation.chances(deviates -> look, false);
            EnrichmentPlan.CLAIMS.stream()
                    .filter(claim -> option == Selection.BOTH || option.keeps(claim))
                    .forEach(claim -> rows.add(new ConditionalPower.Row(option, claim, chances.of(claim))));
        }
        return rows;
    }

    /**
     * The proportions in which the groups give some information that is still to come. For survival they are not those so far:
     * a group whose hazard is high has its events first, and then has few patients left. Hazards are taken to stay constant.
     */
    private ByMarker toCome(double events, ByMarker atRisk) {
        if (interim.measure() != Analysis.Measure.HAZARD_RATIO
                || events == 0
                || atRisk.positive() + atRisk.negative() <= 0) {
            return each(interim, EnrichmentInterim.Seen::information);
        }
        ByMarker hazard = each(interim, seen -> Objects.requireNonNullElse(seen.controlRate(), 1.0));
        DoubleFunction<ByMarker> by = time -> new ByMarker(
                atRisk.positive() * failing(hazard.positive() * time, effect.positive()),
                atRisk.negative() * failing(hazard.negative() * time, effect.negative()));
        DoubleUnaryOperator surplus =
                time -> by.apply(time).positive() + by.apply(time).negative() - events;
        return by.apply(Solve.firstReach(surplus, 1 / hazard.positive(), Double.MAX_VALUE));
    }

    /** The chance of an event, when the control arm has this cumulative hazard. */
    private double failing(double control, double logRatio) {
        double treated = plan.design().pTreated();
        return -(1 - treated) * Math.expm1(-control) - treated * Math.expm1(-control * Math.exp(logRatio));
    }

    private static Score sum(Score each, double units) {
        return new Score(units * each.mean(), units * each.nullVariance(), units * each.variance());
    }

    /** What one more patient, or event, adds to a group's score: under the effect, and allocated as planned. */
    private Score perUnit(EnrichmentInterim.Seen seen, double effect) {
        double treated = plan.design().pTreated();
        if (interim.measure() == Analysis.Measure.HAZARD_RATIO) {
            // Schoenfeld's variance. That of a few events, split unevenly by chance, says little of later ones.
            double variance = 1 / (treated * (1 - treated));
            return new Score(effect, variance, variance);
        }
        double variance = seen.information() * seen.stdError() * seen.stdError();
        Double control = seen.controlRate();
        if (control == null) {
            double planned = variance * seen.treatedShare() * (1 - seen.treatedShare()) / (treated * (1 - treated));
            return new Score(effect, planned, planned);
        }
        // Strata and covariates are taken to save as much of the variance as they have so far.
        double kept = Math.min(
                1,
                variance
                        / ofRates(control, seen.estimate(), seen.treatedShare()).variance());
        Score crude = ofRates(control, effect, treated);
        return new Score(effect, kept * crude.nullVariance(), kept * crude.variance());
    }

    /** The control rate gives way if the effect would take the treated one out of range. */
    private static Score ofRates(double seenControl, double effect, double treated) {
        double control = Math.max(Math.max(0, -effect), Math.min(Math.min(1, 1 - effect), seenControl));
        DoubleUnaryOperator variance = rate -> Math.max(1e-12, rate * (1 - rate));
        return new Score(
                effect,
                variance.applyAsDouble(control + treated * effect) / (treated * (1 - treated)),
                variance.applyAsDouble(control + effect) / treated + variance.applyAsDouble(control) / (1 - treated));
    }
}
