package org.markertrial.impl.threshold;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Threshold;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.impl.analysis.AssayCorrection;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.analysis.EffectGroup;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.interim.RealLook;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/** Reports a real threshold trial: its tests, and the conclusion with its direction. */
final class ThresholdAnalysis {
    private final ThresholdDesign design;
    private final AnalysisOptions options;
    private final Report report;
    private final Narrative narrative;
    private final Cohort cohort;
    private final AnalysisData observed;
    private final List<Variable> markers;
    private final double tail;

    ThresholdAnalysis(ThresholdDesign design, TrialData data, AnalysisOptions options, Narrative narrative) {

        AssayCorrection.refuse(options, "with a continuous marker");
        this.design = design;
        this.options = options;
        this.narrative = narrative;
        markers = data.markers();
        tail = design.alpha() / 2;
        cohort = new Cohort(
                data,
                row -> markers.stream().anyMatch(marker -> Double.isNaN(marker.get(row))),
                row -> Cells.cell(false, Band.UNKNOWN, data.treatment().get(row) == 1));
        report = Report.of(narrative, cohort, options);
        cohort.sayUncompared(List.of(Arms.within(Cells.ALL)), narrative);

        List<Cells> arms = List.of(Cells.TREATED, Cells.CONTROL);
        observed = cohort.observed(design.ties(), arms, arms, report);
        if (data.endpoint() == Endpoint.BINARY && !data.covariates().isEmpty()) {
            report.sayStandardised();
        }
    }

    Analysis analysis(Execution execution) {
        Contrast everyone = ThresholdRule.overall(observed, ThresholdRule.byDefault(design));
        double z = report.sign() * everyone.z();
        RealLook look = new RealLook(
                StoppingRule.of(new OverallTest(design, new Margin(report.measure(), report.sign(), 0))),
                design.monitoring(),
                observed,
                options.withLook(inAllPatients(options.look())),
                report);
        ThresholdRule rule = design.monitoring() == null
                ? ThresholdRule.unmonitored(design)
                : ThresholdRule.at(design, look.boundary(Claim.OVERALL), look.last());
        look.judge(null);

        Estimate estimate = everyone.estimate(report.tail(tail));
        report.effect(EffectGroup.of("overall", observed, Cells.ALL), estimate);
        everyone.explain("all patients", narrative);
        rule.overall().ifPresent(level -> report.step(level.step(Claim.OVERALL, z, look.fraction(Claim.OVERALL))));
        boolean overall = rule.decide(level -> level.passedBy(z), () -> false) != Claims.NONE;
        report.test(
                Claim.OVERALL,
                estimate,
                report.sign() * everyone.statistic(),
                Normal.twoSided(z),
                Normal.twoSided(everyone.classical().z()),
                rule.overall().isEmpty() ? Analysis.Basis.NOT_TESTED : Analysis.Basis.of(overall));
        report.sayIntervals(tail);
        look.finish(report.tail(tail), cohort);
        boolean twoStage = design.procedure() == ThresholdDesign.Procedure.A;
        Subsets subsets = rule.permutationLevel() > 0 ? subsets() : null;
        boolean noSubset = subsets != null && subsets.candidates(twoStage).length == 0;
        if (noSubset) {
            narrative.say("No subset was large enough to be tried: none has `min_share` of the patients"
                    + (twoStage ? " and at most half of them" : "")
                    + ", with outcomes that vary. So only all patients are tested.");
        }
        if (subsets == null || (twoStage && noSubset)) {

            if (design.procedure() != ThresholdDesign.Procedure.BROAD) {
                report.decision(Claim.ANY, overall ? Analysis.Basis.OVERALL_TEST : Analysis.Basis.NOT_SIGNIFICANT);
            }
            narrative.conclude(look.conclusion(overall ? finding("all patients", z) : "", "No effect is shown."));
            return report.analysis(design, List.of(), null);
        }
        PermutationTest test = rule.test(subsets, options.seed());
        int count = test.count(execution.step(0, 2));
        int made = rule.decide(level -> level.passedBy(z), () -> test.significant(count));
        reportPermutations(test, count, overall, made);
        List<String> names = markers.stream().map(Variable::name).toList();
        int winner = overall ? Subsets.EVERYONE : test.observed().winner();
        String who = winner == Subsets.EVERYONE
                ? "all patients"
                : "patients with "
                        + ThresholdWords.rule(
                                subsets, winner, names, design.search().join());
        double best = overall ? z : report.sign() * subsets.signedRoot(subsets.marked(winner));
        narrative.conclude(
                made == Claims.NONE
                        ? "No effect is shown" + (noSubset ? " in all patients." : ", in all patients or in a subset.")
                        : finding(
                                overall || noSubset ? who : "some patients; the evidence is strongest in " + who,
                                best));
        Threshold threshold = noSubset
                ? null
                : new CutoffReport(design, subsets, forCutoff(subsets), names, report)
                        .threshold(
                                made == Claims.NONE ? 0 : best > 0 ? 1 : -1,
                                winner == Subsets.EVERYONE,
                                options.seed(),
                                execution.step(1, 2));
        return report.analysis(design, List.of(), threshold);
    }

    /** {@code z} is positive for benefit. */
    private String finding(String who, double z) {
        boolean helps = z > 0;
        if (!helps) {
            narrative.warn(
                    Notice.Code.HARM,
                    "The significant effect is harm: treated patients did worse. The test is two-sided, and this is no evidence of benefit.");
        }
        return "The treatment " + (helps ? "helps " : "harms ") + who + ".";
    }

    /** This design reads its one number from the positives' place. */
    private static @Nullable InterimLook inAllPatients(@Nullable InterimLook look) {
        return look == null
                ? null
                : look.with(one -> one.planned(ByMarker.both(look.planned().positive()))
                        .earlier(new SeriesByMarker(
                                look.earlier().positive(), look.earlier().positive()))
                        .reached(
                                look.reached() == null
                                        ? null
                                        : ByMarker.both(look.reached().positive())));
    }

    /** The same subsets, in the strata within which the cut-off is estimated. */
    private Subsets forCutoff(Subsets subsets) {
        if (design.cutoffModel() == ThresholdDesign.CutoffModel.JOINT) {
            return subsets;
        }
        Variable alike = MarkerStrata.of(subsets, cohort.data(), narrative);
        Subsets joint = subsetsWithin(alike, design.withCutoffModel(ThresholdDesign.CutoffModel.JOINT));
        return subsetsWithin(MarkerStrata.splitAtStep(alike, subsetsWithin(alike, design), joint), design);
    }

    private Subsets subsetsWithin(@Nullable Variable strata, ThresholdDesign model) {
        return new Subsets(
                cohort.subsets(design.ties(), report.measure(), strata),
                markers.stream().<IntToDoubleFunction>map(marker -> marker::get).toList(),
                model);
    }

    private Subsets subsets() {
        Subsets subsets = subsetsWithin(cohort.data().strata(), design);
        for (int m = 0; m < markers.size(); m++) {
            String name = "`" + markers.get(m).name() + "`";
            Require.that(
                    !subsets.grids.get(m).constant(),
                    "marker",
                    "The marker " + name + " is constant, so it has no cut-off.");
            Require.that(
                    subsets.grids.get(m).size() > 0 || design.search().cutoffScale() != CutoffSearch.Scale.VALUE,
                    "cutoffs",
                    "None of the `cutoffs` lies within the values of " + name + ".");
            if (subsets.grids.get(m).thinned) {
                narrative.warn(
                        Notice.Code.CUTOFFS_THINNED,
                        name + " has too many distinct values to try them all, so "
                                + subsets.grids.get(m).size()
                                + " of its quantiles were tried. Raise `max_cutoffs` for more.");
            }
        }
        return subsets;
    }

    private void reportPermutations(PermutationTest test, int count, boolean overall, int made) {
        double p = test.pValue(count);
        double error = MonteCarlo.stdError(p, test.permutations());
        boolean twoStage = design.procedure() == ThresholdDesign.Procedure.A;
        Claim claim = twoStage ? Claim.SUBSET : Claim.ANY;
        report.permutationTest(
                claim,
                test.observed().value(),
                p,
                error,
                overall ? Analysis.Basis.NOT_TESTED : Analysis.Basis.of(Claims.holds(made, claim)));
        if (twoStage) {
            report.decision(Claim.ANY, overall ? Analysis.Basis.OVERALL_TEST : Analysis.Basis.of(made != Claims.NONE));
        } else {
            narrative.say("Procedure B makes one test, the claim \"any\". The overall row is for information.");
        }
        narrative.show(
                "subsets tried, permutations, those that reach the observed maximum",
                test.observed().tried().length,
                test.permutations(),
                count);
        if (overall) {
            return;
        }
        report.step(new Analysis.Step(
                claim, test.observed().value(), null, p, test.level(), test.significant(count), null));
        if (Math.abs(p - test.level()) < 2 * error) {
            narrative.warn(
                    Notice.Code.BORDERLINE_PERMUTATION,
                    "The p-value is within two Monte Carlo standard errors of its level, so another seed could change the decision. Use more `permutations`.");
        }
    }
}
