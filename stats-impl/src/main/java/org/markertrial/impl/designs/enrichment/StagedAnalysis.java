package org.markertrial.impl.designs.enrichment;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.EnrichmentAnalysis;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.LookResults;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.analyze.AssayCorrection;
import org.markertrial.impl.analyze.Diagnostics;
import org.markertrial.impl.analyze.EffectGroup;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.text.AnalysisFinding.Stratified.Besides;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.ResizeFinding;

/**
 * Analyses a real adaptive enrichment trial, at its interim look or at its end (docs/methods-enrichment.md).
 *
 * @param whole the patients of both stages together
 */
record StagedAnalysis(EnrichmentPlan plan, ClosedTest test, RealStages stages, AnalysisData whole, Report report) {
    static Analysis of(EnrichmentPlan plan, TrialData data, InterimLook look, AnalysisOptions options) {
        Require.that(
                data.stage() != null,
                "stage",
                "Say which column is `stage`: 1 for the patients who were enrolled before the interim look, and 2 for the rest.");
        AssayCorrection.refuse(options, "after a population has been selected");
        Require.that(
                look.recruitment().equals(Recruitment.UNKNOWN),
                "look",
                "The analysis of an adaptive enrichment trial dates no look, so `n` and `accrual_rate` have no use here. Its blinded status takes them.");
        Require.that(
                look.selected() != Selection.CLAIMED,
                "selected",
                "Only the look's own test can make a claim, so `selected` cannot be \"claimed\".");
        Narrative narrative = plan.narrative();
        RealStages stages = new RealStages(plan, data, look, options, narrative);
        Report report = Report.of(
                narrative, stages.cohort, options, Besides.MARKER, plan.test().survivalTest());
        AnalysisData whole = stages.cohort.observed(plan.design().ties(), Cells.split(Cells.ALL), report);

        stages.cohort.sayCompared(Arms.BY_MARKER, narrative);
        StagedAnalysis analysis = new StagedAnalysis(plan, plan.test(), stages, whole, report);
        EnrichmentAnalysis found =
                stages.sequel == null ? analysis.atLook(look, options) : analysis.atEnd(stages.sequel);
        if (report.measure() != plan.test().scale.measure()) {
            narrative.say(Remark.STAGES_IN_RISK_DIFFERENCE);
        }
        report.sayIntervals(plan.design().alpha());
        return report.analysis(plan.design(), List.of(), found);
    }

    private double tail() {
        return report.tail(plan.design().alpha());
    }

    /** The estimates that both stages' patients together give, which also join the table of effects. */
    private Map<String, Estimate> naive(List<String> populations) {
        Map<String, Estimate> estimates = new HashMap<>();
        for (String population : populations) {
            report.summarise(population, test.in(population).population());
            try {
                Estimate estimate = test.in(population).contrast(whole).estimate(tail());
                report.effect(
                        EffectGroup.of(population, whole, test.in(population).population()), estimate);
                estimates.put(population, estimate);
            } catch (NotAnalysable none) {
                report.sayNoEstimate(population, none);
            }
        }
        return estimates;
    }

    private void row(String claim, @Nullable Estimate estimate, double z, double classical, Analysis.Basis basis) {
        if (estimate == null) {
            report.test(claim, z, Normal.above(z), Normal.above(classical), basis);
        } else {
            report.test(claim, estimate, z, Normal.above(z), Normal.above(classical), basis);
        }
    }

    private EnrichmentAnalysis atLook(InterimLook look, AnalysisOptions options) {
        Require.that(
                look.firstStage() == null,
                "stage",
                "The interim look has been made, but the data hold no patients from stage 2.");
        Narrative narrative = report.narrative();
        EnrichmentInterim interim = stages.handedOn();
        Selection ruled = interim.ruleSelects();
        Selection selected = Objects.requireNonNullElse(look.selected(), ruled);
        Map<String, Estimate> estimates = naive(ClosedTest.POPULATIONS);
        StageScores scores = stages.first.scores(Selection.BOTH, narrative);
        StageScores classical = stages.first.classical(Selection.BOTH);
        boolean tests = test.levels.claimsEarly();
        List<String> shown = Sets.names(test.earlyRejections(scores), ClosedTest.HYPOTHESES);
        for (String claim : ClosedTest.HYPOTHESES) {
            row(
                    claim,
                    estimates.get(claim),
                    tests ? test.early(claim, scores) : scores.of(claim),
                    tests ? test.early(claim, classical) : classical.of(claim),
                    tests ? Analysis.Basis.of(shown.contains(claim)) : Analysis.Basis.NOT_TESTED);
        }
        report.decision(Claims.ANY, tests ? Analysis.Basis.of(!shown.isEmpty()) : Analysis.Basis.NOT_TESTED);
        if (tests) {
            narrative.say(test.levels.words());
            narrative.say(Remark.CLOSED_TEST_STATISTICS);
        }
        if (!shown.isEmpty()) {
            return stopped(shown, scores);
        }
        narrative.conclude(new EnrichmentFinding.Selected(ruled, selected));
        narrative.say(EnrichmentWords.rule(plan));
        narrative.say(Remark.SELECTION_MAY_BE_OVERRULED);
        if (test.intersection(scores, Selection.BOTH) == Double.NEGATIVE_INFINITY && !whole.countsEvents()) {
            narrative.qualify(Remark.NO_CLAIM_POSSIBLE);
        }
        Optional<Resize> resize = new StageResize(plan, stages, interim, narrative).decide(selected, options);
        resize.ifPresent(own -> narrative.qualify(new ResizeFinding.Decided(own, false)));
        EnrichmentInterim ahead = resize.map(own ->
                        interim.withSecondStage(interim.secondStage() + own.information() - own.informationPlanned()))
                .orElse(interim);
        List<ConditionalPower.Row> powers = List.of();
        if (plan.testsDelay()) {
            narrative.say(Remark.NO_OPTION_POWERS);
        } else if (interim.secondStage() == 0) {
            narrative.say(Remark.EVENTS_TO_COME_UNKNOWN);
        } else if (interim.seen().isEmpty()) {
            narrative.say(Remark.NO_CONDITIONAL_POWER);
        } else {
            narrative.say(new EnrichmentFinding.StillToCome(ahead, true));
            powers = new OptionPowers(plan, ahead).rows(false);
        }
        if (look.selected() != Selection.NONE) {
            InterimLook next = InterimLook.of(look.planned())
                    .withCourse(look.course())
                    .withSelected(look.selected())
                    .withFirstStage(ahead);
            Interim.Scale scale = Setting.of(interim.measure(), interim.benefit())
                    .outcomes()
                    .get(0)
                    .scale();
            Interim handedOn = new Interim(next, List.of(scale), List.of(), Map.of());
            report.looks(new LookResults(List.of(), List.of(), List.of(), handedOn, resize.orElse(null)));
        }
        return new EnrichmentAnalysis(ruled, selected, stages.first.rows(Selection.BOTH), List.of(), powers);
    }

    /** The end of a trial whose look has made these claims. */
    private EnrichmentAnalysis stopped(List<String> shown, StageScores scores) {
        report.narrative().conclude(new EnrichmentFinding.Shown(shown, Selection.CLAIMED));
        report.narrative().say(Remark.STOPPED_EARLY_ESTIMATES);
        double tail = Math.min(
                        tail(),
                        Normal.above(test.levels.early())
                                * tail()
                                / plan.design().alpha())
                / 2;
        List<Adjusted> adjusted = new ArrayList<>();
        for (String claim : shown) {
            Estimate wide = test.in(claim).contrast(whole).estimate(tail);
            adjusted.add(new Adjusted(
                    claim,
                    null,
                    report.scaled(wide.low()),
                    report.scaled(wide.high()),
                    Normal.above(test.early(claim, scores)),
                    null,
                    null,
                    false));
        }
        report.looks(new LookResults(adjusted, List.of(), List.of(), null, null));
        return new EnrichmentAnalysis(
                Selection.CLAIMED, Selection.CLAIMED, stages.first.rows(Selection.BOTH), List.of(), List.of());
    }

    private EnrichmentAnalysis atEnd(RealStages.Sequel sequel) {
        AdaptiveEnrichmentDesign design = plan.design();
        Narrative narrative = report.narrative();
        RealStage first = stages.first;
        RealStage second = sequel.second();
        Selection selected = sequel.selected();
        Selection ruled =
                sequel.seenAtLook() == null ? null : sequel.seenAtLook().ruleSelects();
        if (plan.testsDelay()) {
            first.requireFollowed();
            second.requireFollowed();
        }
        StageScores early = first.scores(Selection.BOTH, narrative);
        StageScores late = second.scores(selected, narrative);
        List<String> shown = Sets.names(test.rejections(early, late, selected), ClosedTest.HYPOTHESES);
        Map<String, Estimate> estimates =
                naive(selected == Selection.POSITIVE ? Marker.GROUPS : ClosedTest.POPULATIONS);
        SelectionAdjustment adjustment = new SelectionAdjustment(
                stages.rule,
                selected == ruled ? sequel.seenAtLook() : null,
                second,
                report,
                test.levels.claimsEarly()
                        || Resizing.of(plan)
                                .filter(own -> !own.rule().blinded())
                                .isPresent(),
                tail());
        List<EnrichmentAnalysis.Combination> closed = new ArrayList<>();
        closed.add(combination(
                "intersection", test.intersection(early, Selection.BOTH), test.intersection(late, selected)));
        List<Adjusted> adjusted = new ArrayList<>();
        for (String claim : ClosedTest.HYPOTHESES) {
            if (selected.keeps(claim)) {
                double z = test.statistic(claim, early, late, selected);
                double classical =
                        test.statistic(claim, first.classical(Selection.BOTH), second.classical(selected), selected);
                row(claim, estimates.get(claim), z, classical, Analysis.Basis.of(shown.contains(claim)));
                closed.add(combination(claim, early.of(claim), late.of(claim)));
                double information = whole.information(test.in(claim).population());
                adjustment
                        .of(claim, estimates.get(claim), information, test.levels.pValue(z))
                        .ifPresent(adjusted::add);
                checkTest(claim);
            } else {
                report.decision(claim, Analysis.Basis.NOT_TESTED);
            }
        }
        report.decision(Claims.ANY, Analysis.Basis.of(!shown.isEmpty()));
        report.looks(new LookResults(adjusted, List.of(), List.of(), null, null));
        narrative.conclude(new EnrichmentFinding.Shown(shown, selected));
        if (test.levels.claimsEarly()) {
            narrative.say(test.levels.words());
        }
        narrative.say(Remark.CLOSED_TEST_STATISTICS);
        test.show(early, late, narrative);
        stages.check(second, narrative);
        if (shown.contains(Claims.OVERALL)) {
            new Diagnostics(test.statistic().view(whole), report)
                    .contradiction(
                            Band.KNOWN, true, design.alpha(), plan.setting().nullHypothesis(null));
        }
        List<EnrichmentAnalysis.Stage> rows = new ArrayList<>(first.rows(Selection.BOTH));
        rows.addAll(second.rows(selected));
        return new EnrichmentAnalysis(ruled, selected, rows, closed, List.of());
    }

    private EnrichmentAnalysis.Combination combination(String hypothesis, double early, double late) {
        double z = test.combined(early, late);
        return new EnrichmentAnalysis.Combination(
                hypothesis, Normal.above(early), Normal.above(late), z, Normal.above(z), z > test.levels.last());
    }

    private void checkTest(String claim) {
        if (!test.byDefault.used()) {
            try {
                CriticalValue level = CriticalValue.oneSided(plan.design().alpha());
                new Diagnostics(whole, report).named(test.in(claim).classical(whole), level, false);
            } catch (NotAnalysable untested) {
                // The stage that lacks this test has said so.
            }
        }
    }
}
