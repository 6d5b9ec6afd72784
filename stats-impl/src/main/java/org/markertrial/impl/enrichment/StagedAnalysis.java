package org.markertrial.impl.enrichment;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.EnrichmentLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.EnrichmentAnalysis;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analysis.AssayCorrection;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.EffectGroup;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.preset.LevelApproximation;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.NotAnalysable;

/** Analyses a real adaptive enrichment trial, at its interim look or at its end (docs/methods-enrichment.md). */
public final class StagedAnalysis {
    private final AdaptiveEnrichmentDesign design;
    private final EnrichmentLook look;
    private final AnalysisOptions options;
    private final Report report;
    private final Narrative narrative;
    private final AnalysisData whole;
    private final Margin scale;
    private final SelectionRule rule;
    private final ClosedTest test;
    private final RealStage first;

    private StagedAnalysis(
            AdaptiveEnrichmentDesign design, TrialData data, EnrichmentLook look, AnalysisOptions options) {
        this.design = design;
        this.look = look;
        this.options = options;
        Cohort cohort = RealStage.cohort(data, any -> true);
        narrative = new EnrichmentPreset(design, data.endpoint(), Claim.ANY).narrative();
        report = Report.of(narrative, cohort, options);
        scale = Margin.of(null, Measures.usual(data.endpoint()), report.sign());
        rule = new SelectionRule(design, scale);
        test = new ClosedTest(design);
        first = RealStage.of(1, design, data, options, narrative)
                .orElseThrow(() -> new InvalidInputException("stage", "The data hold no patients from stage 1."));
        Require.that(
                first.has(Claim.POSITIVE) && first.has(Claim.NEGATIVE),
                "data",
                "Stage 1 enrols everyone, but the data hold only one marker group from it; check the marker, `positive` and `stage`.");
        whole = cohort.observed(design.ties(), Cells.split(Cells.ALL), report);
        if (data.endpoint() == Endpoint.BINARY && !data.covariates().isEmpty()) {
            report.sayStandardised();
        }
        cohort.sayUncompared(Arms.BY_MARKER, narrative);
    }

    public static Analysis of(
            AdaptiveEnrichmentDesign design, TrialData data, EnrichmentLook look, AnalysisOptions options) {
        Require.that(
                data.stage() != null,
                "stage",
                "Say which column is `stage`: 1 for the patients who were enrolled before the interim look, and 2 for the rest.");
        Require.that(
                options.look() == null,
                "look",
                "An adaptive enrichment design has no `monitoring`, so its `look` is its own kind.");
        AssayCorrection.refuse(options, "after a population has been selected");
        StagedAnalysis analysis = new StagedAnalysis(design, data, look, options);
        EnrichmentAnalysis found = RealStage.of(2, design, data, options, analysis.narrative)
                .map(analysis::atEnd)
                .orElseGet(analysis::atLook);
        if (analysis.report.measure() != analysis.scale.measure()) {
            analysis.narrative.say(
                    "The rule, the tests and each stage's estimates stay on the scale of the risk difference.");
        }
        analysis.report.sayIntervals(design.alpha());
        return analysis.report.enrichment(found).analysis(design, List.of(), null);
    }

    private double tail() {
        return report.tail(design.alpha());
    }

    /** The estimate from both stages' patients together, which also joins the table of effects. */
    private Optional<Estimate> naive(Claim population) {
        try {
            Estimate estimate = StageScores.contrast(whole, population).estimate(tail());
            report.effect(EffectGroup.of(Words.label(population), whole, StageScores.cells(population)), estimate);
            return Optional.of(estimate);
        } catch (NotAnalysable none) {
            report.sayNoEstimate(Words.label(population), none);
            return Optional.empty();
        }
    }

    private Map<Claim, Estimate> naive(List<Claim> populations) {
        Map<Claim, Estimate> estimates = new EnumMap<>(Claim.class);
        populations.forEach(population -> naive(population).ifPresent(estimate -> estimates.put(population, estimate)));
        return estimates;
    }

    private void row(Claim claim, @Nullable Estimate estimate, double z, Analysis.Basis basis) {
        if (estimate == null) {
            report.test(claim, z, Normal.above(z), basis);
        } else {
            report.test(claim, estimate, z, Normal.above(z), basis);
        }
    }

    private EnrichmentAnalysis atLook() {
        Require.that(
                look.interim() == null,
                "stage",
                "The interim look has been made, but the data hold no patients from stage 2.");
        EnrichmentInterim interim = new InterimPlan(design, look.planned(), first)
                .handedOn(scale.measure(), options.benefit(), rule.select(first.data()), narrative);
        Selection ruled = interim.ruleSelects();
        Selection selected = Objects.requireNonNullElse(look.selected(), ruled);
        Map<Claim, Estimate> estimates = naive(RealStage.POPULATIONS);
        StageScores scores = test.scores(first.data(), Selection.BOTH, report.sign(), failure -> {});
        StageScores.HYPOTHESES.forEach(
                claim -> row(claim, estimates.get(claim), scores.of(claim), Analysis.Basis.NOT_TESTED));
        report.decision(Claim.ANY, Analysis.Basis.NOT_TESTED);
        narrative.conclude("By the rule, the trial " + EnrichmentWords.option(ruled) + "."
                + (selected == ruled ? "" : " That is overruled: it " + EnrichmentWords.option(selected) + ".")
                + " No claim is made at this look.");
        SelectionRule.explain(design, scale, narrative);
        narrative.say(
                "The level holds whatever is selected, so a committee may overrule the rule. Its choice must be recorded, as `selected`, before stage 2's data are seen.");
        if (test.intersection(scores, Selection.BOTH) == Double.NEGATIVE_INFINITY && !whole.inHazardRatios()) {
            narrative.qualify(
                    "But stage 1's p-value for the intersection is 1, so no claim is possible whatever stage 2 shows.");
        }
        List<ConditionalPower.Row> powers =
                interim.seen().isEmpty() ? List.of() : OptionPowers.rows(design, interim, OptionPowers.seen(interim));
        narrative.say(
                powers.isEmpty()
                        ? "A marker group has no finite estimate with a standard error, so there is no conditional power. If it has no estimate at all, the rule drops nothing."
                        : OptionPowers.remaining(interim)
                                + " They take the effects to be as seen so far, which flatters the better-looking population.");
        return new EnrichmentAnalysis(
                ruled,
                selected,
                first.rows(Selection.BOTH),
                List.of(),
                powers,
                selected == Selection.NONE && look.selected() != null
                        ? null
                        : new EnrichmentLook(look.planned(), look.selected(), interim));
    }

    /** A response's stage 1 is just what the look saw. Survival times have gone on since. */
    private @Nullable EnrichmentInterim interim(RealStage second) {
        EnrichmentInterim handed = look.interim();
        if (handed != null) {
            Require.that(
                    handed.measure() == scale.measure() && handed.benefit() == options.benefit(),
                    "previous",
                    "The interim look was of another outcome, or took the other direction as `benefit`.");
            return handed;
        }
        return whole.inHazardRatios()
                ? null
                : new EnrichmentInterim(
                        scale.measure(),
                        options.benefit(),
                        rule.select(first.data()),
                        first.seen(),
                        0,
                        second.data().patients(Cells.KNOWN));
    }

    private EnrichmentAnalysis atEnd(RealStage second) {
        EnrichmentInterim interim = interim(second);
        Selection ruled = interim == null ? null : interim.ruleSelects();
        Selection selected = new RealChoice(design, look.selected(), ruled, narrative).of(second);

        StageScores early = first.scores(test, Selection.BOTH, narrative);
        StageScores late = second.scores(test, selected, narrative);
        int claims = test.claims(early, late, selected);
        Map<Claim, Estimate> estimates =
                naive(selected == Selection.POSITIVE ? List.of(Claim.POSITIVE, Claim.NEGATIVE) : RealStage.POPULATIONS);
        SelectionAdjustment adjustment =
                new SelectionAdjustment(rule, selected == ruled ? interim : null, second, report, tail());
        List<EnrichmentAnalysis.Combination> closed = new ArrayList<>(List.of(combination(
                "intersection", test.intersection(early, Selection.BOTH), test.intersection(late, selected))));
        List<Adjusted> adjusted = new ArrayList<>();
        for (Claim claim : StageScores.HYPOTHESES) {
            if (selected.keeps(claim)) {
                double z = test.statistic(claim, early, late, selected);
                row(claim, estimates.get(claim), z, Analysis.Basis.of(Claims.holds(claims, claim)));
                closed.add(combination(Words.label(claim), early.of(claim), late.of(claim)));
                adjustment
                        .of(claim, estimates.get(claim), whole.information(StageScores.cells(claim)), Normal.above(z))
                        .ifPresent(adjusted::add);
                checkTest(claim);
            } else {
                report.decision(claim, Analysis.Basis.NOT_TESTED);
            }
        }
        report.decision(Claim.ANY, Analysis.Basis.of(claims != Claims.NONE));
        report.adjusted(adjusted);
        narrative.conclude(EnrichmentWords.conclusion(claims) + " After its interim look the trial "
                + EnrichmentWords.option(selected).replace("goes", "went") + ".");
        narrative.say(
                "A claim's statistic and one-sided p-value are the closed test's: the weaker of its own combination and the intersection's. Its estimate is the naive one, from both stages together.");
        narrative.show(
                "weight of each stage's z; critical value",
                Math.sqrt(design.interim()),
                Math.sqrt(1 - design.interim()),
                test.critical());
        if (design.intersectionTest() == AdaptiveEnrichmentDesign.IntersectionTest.SPIESSENS_DEBOIS) {
            narrative.show("correlation of the two statistics in each stage", early.correlation(), late.correlation());
        }
        new InterimPlan(design, look.planned(), first).check(second, narrative);
        new Diagnostics(whole, report)
                .contradiction(
                        Claims.holds(claims, Claim.OVERALL) ? Band.KNOWN : List.of(),
                        true,
                        design.alpha(),
                        Margin.of(null, report.measure(), report.sign()));
        return new EnrichmentAnalysis(
                ruled,
                selected,
                Stream.concat(first.rows(Selection.BOTH).stream(), second.rows(selected).stream())
                        .toList(),
                closed,
                List.of(),
                null);
    }

    private EnrichmentAnalysis.Combination combination(String hypothesis, double early, double late) {
        double z = test.combined(early, late);
        return new EnrichmentAnalysis.Combination(
                hypothesis, Normal.above(early), Normal.above(late), z, Normal.above(z), z > test.critical());
    }

    private void checkTest(Claim claim) {
        Diagnostics diagnostics = new Diagnostics(whole, report);
        Level level = Level.oneSided(design.alpha());
        diagnostics.pooling(claim == Claim.POSITIVE ? List.of(Arms.within(Cells.POSITIVE)) : Arms.BY_MARKER, level);
        diagnostics.level(Arms.within(StageScores.cells(claim)), level, false, () -> LevelApproximation.MORE_PATIENTS);
    }
}
