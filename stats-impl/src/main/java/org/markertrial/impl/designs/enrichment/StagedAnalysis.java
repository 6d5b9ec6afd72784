package org.markertrial.impl.designs.enrichment;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.EnrichmentAnalysis;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.LookResults;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.AssayCorrection;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.Diagnostics;
import org.markertrial.impl.analyze.EffectGroup;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.text.AnalysisFinding.Stratified.Besides;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Analyses a real adaptive enrichment trial, at its interim look or at its end (docs/methods-enrichment.md). */
public final class StagedAnalysis {
    private final AdaptiveEnrichmentDesign design;
    private final InterimLook look;
    private final AnalysisOptions options;
    private final Report report;
    private final Narrative narrative;
    private final AnalysisData whole;
    private final NullHypothesis scale;
    private final SelectionRule rule;
    private final ClosedTest test;
    private final RealStage first;
    private final @Nullable RealStage second;

    /** What the interim look saw, and what the trial went on with; null at that look, and the former if it is not known. */
    private final @Nullable EnrichmentInterim seenAtLook;

    private final @Nullable Selection chosen;

    private StagedAnalysis(AdaptiveEnrichmentDesign design, TrialData data, AnalysisOptions options) {
        this.design = design;
        look = Objects.requireNonNullElse(options.look(), InterimLook.AS_PLANNED);
        this.options = options;
        Cohort everyone = RealStage.cohort(data, any -> true);
        narrative = EnrichmentWords.describe(design).narrative();
        scale = NullHypothesis.of(null, Measures.usual(data.endpoint()), NullHypothesis.sign(options.benefit()));
        rule = new SelectionRule(design, scale);
        test = new ClosedTest(design);
        first = RealStage.of(1, design, data, row -> false, options, narrative)
                .orElseThrow(() -> new InvalidInputException("stage", "The data hold no patients from stage 1."));
        Require.that(
                first.has(Claims.POSITIVE) && first.has(Claims.NEGATIVE),
                "data",
                "Stage 1 enrols everyone, but the data hold only one marker group from it; check the marker, `positive` and `stage`.");
        // The choice decides whom stage 2 counts, so nothing is said of its patients until that is known.
        RealStage enrolled = RealStage.of(
                        2,
                        design,
                        data,
                        row -> false,
                        options,
                        EnrichmentWords.describe(design).narrative())
                .orElse(null);
        seenAtLook = enrolled == null ? null : interim(enrolled);
        chosen = enrolled == null
                ? null
                : new RealChoice(look.selected(), seenAtLook == null ? null : seenAtLook.ruleSelects())
                        .of(enrolled.has(Claims.NEGATIVE), narrative);
        Variable stage = Objects.requireNonNull(data.stage());
        IntPredicate setAside = row -> chosen == Selection.POSITIVE
                && stage.get(row) == 2
                && data.markers().get(0).get(row) == 0;
        second = RealStage.of(2, design, data, setAside, options, narrative).orElse(null);
        Require.that(
                enrolled == null || second != null,
                "selected",
                "The trial went on with marker-positive patients, but stage 2 has none. Check the marker, or say what was `selected`.");
        Cohort cohort = everyone.without(setAside, "marker-negative in stage 2");
        report = Report.of(narrative, cohort, options, Besides.MARKER);
        whole = cohort.observed(design.ties(), Cells.split(Cells.ALL), report);
        if (data.endpoint() == Endpoint.BINARY && !data.covariates().isEmpty()) {
            report.sayStandardised();
        }
        cohort.sayUncompared(Arms.BY_MARKER, narrative);
    }

    static Analysis of(AdaptiveEnrichmentDesign design, TrialData data, AnalysisOptions options) {
        Require.that(
                data.stage() != null,
                "stage",
                "Say which column is `stage`: 1 for the patients who were enrolled before the interim look, and 2 for the rest.");

        AssayCorrection.refuse(options, "after a population has been selected");
        StagedAnalysis analysis = new StagedAnalysis(design, data, options);
        EnrichmentAnalysis found = analysis.second == null
                ? analysis.atLook()
                : analysis.atEnd(analysis.second, Objects.requireNonNull(analysis.chosen));
        if (analysis.report.measure() != analysis.scale.measure()) {
            analysis.narrative.say(Remark.STAGES_IN_RISK_DIFFERENCE);
        }
        analysis.report.sayIntervals(design.alpha());
        return analysis.report.analysis(design, List.of(), found);
    }

    private @Nullable Integer planned() {
        Double both = look.planned().get(Claims.OVERALL);
        return both == null ? null : (int) Math.round(both);
    }

    private double tail() {
        return report.tail(design.alpha());
    }

    /** The estimate from both stages' patients together, which also joins the table of effects. */
    private Optional<Estimate> naive(String population) {
        try {
            Estimate estimate = test.contrast(whole, population, report.sign()).estimate(tail());
            report.effect(EffectGroup.of(population, whole, StageScores.cells(population)), estimate);
            return Optional.of(estimate);
        } catch (NotAnalysable none) {
            report.sayNoEstimate(population, none);
            return Optional.empty();
        }
    }

    private Map<String, Estimate> naive(List<String> populations) {
        Map<String, Estimate> estimates = new HashMap<>();
        populations.forEach(population -> naive(population).ifPresent(estimate -> estimates.put(population, estimate)));
        return estimates;
    }

    private void row(String claim, @Nullable Estimate estimate, double z, double classical, Analysis.Basis basis) {
        if (estimate == null) {
            report.test(claim, z, Normal.above(z), Normal.above(classical), basis);
        } else {
            report.test(claim, estimate, z, Normal.above(z), Normal.above(classical), basis);
        }
    }

    private EnrichmentAnalysis atLook() {
        Require.that(
                look.firstStage() == null,
                "stage",
                "The interim look has been made, but the data hold no patients from stage 2.");
        EnrichmentInterim interim = new InterimPlan(design, planned(), first)
                .handedOn(scale.measure(), options.benefit(), rule.select(first.data()));
        Selection ruled = interim.ruleSelects();
        Selection selected = Objects.requireNonNullElse(look.selected(), ruled);
        Map<String, Estimate> estimates = naive(RealStage.POPULATIONS);
        StageScores scores = first.scores(Selection.BOTH, narrative);
        StageScores.HYPOTHESES.forEach(claim -> row(
                claim,
                estimates.get(claim),
                scores.of(claim),
                first.classical(Selection.BOTH).of(claim),
                Analysis.Basis.NOT_TESTED));
        report.decision(Claims.ANY, Analysis.Basis.NOT_TESTED);
        narrative.conclude(new EnrichmentFinding.Selected(ruled, selected));
        narrative.say(EnrichmentWords.rule(design, scale));
        narrative.say(Remark.SELECTION_MAY_BE_OVERRULED);
        if (test.intersection(scores, Selection.BOTH) == Double.NEGATIVE_INFINITY && !whole.inHazardRatios()) {
            narrative.qualify(Remark.NO_CLAIM_POSSIBLE);
        }
        List<ConditionalPower.Row> powers = interim.seen().isEmpty() || interim.secondStage() == 0
                ? List.of()
                : OptionPowers.rows(design, interim, OptionPowers.seen(interim));
        narrative.say(
                interim.secondStage() == 0
                        ? Remark.EVENTS_TO_COME_UNKNOWN
                        : powers.isEmpty()
                                ? Remark.NO_CONDITIONAL_POWER
                                : new EnrichmentFinding.StillToCome(interim, true));
        if (selected != Selection.NONE || look.selected() == null) {
            report.looks(new LookResults(
                    List.of(),
                    List.of(),
                    List.of(),
                    new Interim(
                            InterimLook.of(look.planned())
                                    .withSelected(look.selected())
                                    .withFirstStage(interim),
                            List.of(Setting.of(scale.measure(), options.benefit())
                                    .outcomes()
                                    .get(0)
                                    .scale()),
                            List.of(),
                            Map.of())));
        }
        return new EnrichmentAnalysis(ruled, selected, first.rows(Selection.BOTH), List.of(), powers);
    }

    /** A response's stage 1 is just what the look saw. Survival times have gone on since. */
    private @Nullable EnrichmentInterim interim(RealStage second) {
        EnrichmentInterim handed = look.firstStage();
        if (handed != null) {
            Require.that(
                    handed.measure() == scale.measure() && handed.benefit() == options.benefit(),
                    "previous",
                    "The interim look was of another outcome, or took the other direction as `benefit`.");
            new InterimPlan(design, planned(), first).requireAllOf(handed);
            return handed;
        }
        return first.data().inHazardRatios()
                ? null
                : new EnrichmentInterim(
                        scale.measure(),
                        options.benefit(),
                        rule.select(first.data()),
                        first.seen(),
                        0,
                        second.data().patients(Cells.KNOWN));
    }

    private EnrichmentAnalysis atEnd(RealStage second, Selection selected) {
        Selection ruled = seenAtLook == null ? null : seenAtLook.ruleSelects();
        StageScores early = first.scores(Selection.BOTH, narrative);
        StageScores late = second.scores(selected, narrative);
        int claims = test.rejections(early, late, selected);
        Map<String, Estimate> estimates = naive(
                selected == Selection.POSITIVE ? List.of(Claims.POSITIVE, Claims.NEGATIVE) : RealStage.POPULATIONS);
        SelectionAdjustment adjustment =
                new SelectionAdjustment(rule, selected == ruled ? seenAtLook : null, second, report, tail());
        List<EnrichmentAnalysis.Combination> closed = new ArrayList<>(List.of(combination(
                "intersection", test.intersection(early, Selection.BOTH), test.intersection(late, selected))));
        List<Adjusted> adjusted = new ArrayList<>();
        for (String claim : StageScores.HYPOTHESES) {
            if (selected.keeps(claim)) {
                double z = test.statistic(claim, early, late, selected);
                row(
                        claim,
                        estimates.get(claim),
                        z,
                        test.statistic(claim, first.classical(Selection.BOTH), second.classical(selected), selected),
                        Analysis.Basis.of(Sets.holds(claims, StageScores.HYPOTHESES.indexOf(claim))));
                closed.add(combination(claim, early.of(claim), late.of(claim)));
                adjustment
                        .of(claim, estimates.get(claim), whole.information(StageScores.cells(claim)), Normal.above(z))
                        .ifPresent(adjusted::add);
                checkTest(claim);
            } else {
                report.decision(claim, Analysis.Basis.NOT_TESTED);
            }
        }
        report.decision(Claims.ANY, Analysis.Basis.of(claims != 0));
        report.looks(new LookResults(adjusted, List.of(), List.of(), null));
        narrative.conclude(new EnrichmentFinding.Shown(Sets.names(claims, StageScores.HYPOTHESES), selected));
        narrative.say(Remark.CLOSED_TEST_STATISTICS);
        narrative.show(
                "weight of each stage's z; critical value",
                Math.sqrt(design.interim()),
                Math.sqrt(1 - design.interim()),
                test.critical());
        if (design.intersectionTest() == AdaptiveEnrichmentDesign.IntersectionTest.SPIESSENS_DEBOIS) {
            narrative.show("correlation of the two statistics in each stage", early.correlation(), late.correlation());
        }
        new InterimPlan(design, planned(), first).check(second, narrative);
        new Diagnostics(whole, report)
                .contradiction(
                        Sets.holds(claims, 1) ? Band.KNOWN : List.of(),
                        true,
                        design.alpha(),
                        NullHypothesis.of(null, report.measure(), report.sign()));
        return new EnrichmentAnalysis(
                ruled,
                selected,
                Stream.concat(first.rows(Selection.BOTH).stream(), second.rows(selected).stream())
                        .toList(),
                closed,
                List.of());
    }

    private EnrichmentAnalysis.Combination combination(String hypothesis, double early, double late) {
        double z = test.combined(early, late);
        return new EnrichmentAnalysis.Combination(
                hypothesis, Normal.above(early), Normal.above(late), z, Normal.above(z), z > test.critical());
    }

    private void checkTest(String claim) {
        if (design.test() != TwoArmTest.AUTO && whole.patients(StageScores.cells(claim)) > 0) {
            try {
                new Diagnostics(whole, report)
                        .named(
                                StageScores.comparison(whole, claim, report.sign()),
                                CriticalValue.oneSided(design.alpha()),
                                false);
            } catch (NotAnalysable untested) {
                // The stage that lacks this test has said so.
            }
        }
    }
}
