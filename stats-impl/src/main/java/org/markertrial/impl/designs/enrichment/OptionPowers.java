package org.markertrial.impl.designs.enrichment;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.markertrial.api.Analyzer;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** The conditional power of each option at a real interim look (docs/methods-enrichment.md, "At the interim look"). */
public final class OptionPowers {

    private OptionPowers() {}

    /** {@code effects} are as {@link Analyzer#conditionalPower} takes them. */
    static ConditionalPower of(
            AdaptiveEnrichmentDesign design, EnrichmentInterim interim, Map<String, Double> effects) {
        Require.that(
                !interim.seen().isEmpty(),
                "analysis",
                "There is no conditional power, because a marker group had no finite estimate with a standard error at the interim look.");
        Require.that(interim.secondStage() > 0, "planned", Remark.EVENTS_TO_COME_UNKNOWN.words());
        Narrative narrative = EnrichmentWords.describe(design).narrative();
        NullHypothesis scale = NullHypothesis.of(null, interim.measure(), NullHypothesis.sign(interim.benefit()));
        ByMarker assumed = new ByMarker(
                assumed(effects, Claims.POSITIVE, seen(interim).positive(), scale),
                assumed(effects, Claims.NEGATIVE, seen(interim).negative(), scale));

        narrative.say(new EnrichmentFinding.OptionEffects(scale.measure(), assumed, effects.isEmpty()));
        narrative.say(new EnrichmentFinding.StillToCome(interim, false));
        return new ConditionalPower(design, narrative.account(), rows(design, interim, assumed));
    }

    private static double assumed(Map<String, Double> effects, String group, double seen, NullHypothesis scale) {
        effects.keySet().stream()
                .filter(name -> !name.equals(Claims.EVERY))
                .forEach(name -> Require.among("effect", "`effect` names", name, "the marker groups", Marker.GROUPS));
        Double given = effects.getOrDefault(group, effects.get(Claims.EVERY));
        return given == null ? seen : Measures.tested("effect", given, scale.measure(), 1);
    }

    static ByMarker seen(EnrichmentInterim interim) {
        return new ByMarker(
                interim.seen().get(0).estimate(), interim.seen().get(1).estimate());
    }

    /** The effects are differences, or log hazard ratios. */
    static List<ConditionalPower.Row> rows(
            AdaptiveEnrichmentDesign design, EnrichmentInterim interim, ByMarker effect) {
        int favourable = NullHypothesis.of(null, interim.measure(), NullHypothesis.sign(interim.benefit()))
                .favourable();
        EnrichmentInterim.Seen positives = interim.seen().get(0);
        EnrichmentInterim.Seen negatives = interim.seen().get(1);
        EnrichmentInterim.Seen all = interim.seen().get(2);
        Score positive = perUnit(interim.measure(), positives, effect.positive(), design.pTreated())
                .times(favourable);
        Score negative = perUnit(interim.measure(), negatives, effect.negative(), design.pTreated())
                .times(favourable);
        BiFunction<Double, Double, Continuation.Groups> everyone = (units, share) ->
                new Continuation.Groups(sum(positive, units * share), sum(negative, units * (1 - share)));
        PositiveShare share = new PositiveShare(design, interim, effect);
        Continuation.Groups atLook = everyone.apply(all.information(), share.atLook());
        Continuation continuation = new Continuation(
                new ClosedTest(design),
                atLook,
                everyone.apply(interim.stillToCome(), share.inRestOfStageOne()),
                everyone.apply(interim.secondStage(), share.inStageTwo()),
                sum(positive, interim.secondStage()));
        List<ConditionalPower.Row> rows = new ArrayList<>();
        for (Selection option : List.of(Selection.POSITIVE, Selection.OVERALL, Selection.BOTH)) {
            Continuation.Look look = new Continuation.Look(
                    option,
                    positives.z() * Math.sqrt(atLook.positive().nullVariance()),
                    all.z() * Math.sqrt(atLook.overall().nullVariance()));
            OperatingCharacteristics chances = continuation.chances(
                    new EnrichmentPlan(design, Setting.of(interim.measure(), interim.benefit())), deviates -> look);
            Stream.of(Claims.POSITIVE, Claims.OVERALL, Claims.ANY)
                    .filter(claim -> option == Selection.BOTH || option.keeps(claim))
                    .forEach(claim -> rows.add(new ConditionalPower.Row(option, claim, chances.of(claim))));
        }
        return rows;
    }

    private static Score sum(Score each, double units) {
        return new Score(units * each.mean(), units * each.nullVariance(), units * each.variance());
    }

    /** What one more patient, or event, adds to a group's score: under the effect, and allocated as planned. */
    private static Score perUnit(Analysis.Measure measure, EnrichmentInterim.Seen seen, double effect, double treated) {
        if (measure == Analysis.Measure.HAZARD_RATIO) {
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
