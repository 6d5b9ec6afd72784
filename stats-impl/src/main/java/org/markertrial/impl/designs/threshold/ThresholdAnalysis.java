package org.markertrial.impl.designs.threshold;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Threshold;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.AssayCorrection;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.EffectGroup;
import org.markertrial.impl.analyze.LookReading;
import org.markertrial.impl.analyze.Observed;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.History;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.ThresholdFinding;

/** Reports a real threshold trial: its tests, and the conclusion with its direction. */
final class ThresholdAnalysis {
    private final ThresholdPlan plan;
    private final ThresholdDesign design;
    private final AnalysisOptions options;
    private final Report report;
    private final Narrative narrative;
    private final Cohort cohort;
    private final AnalysisData observed;
    private final List<Variable> markers;
    private final double tail;

    ThresholdAnalysis(ThresholdPlan plan, TrialData data, AnalysisOptions options) {

        AssayCorrection.refuse(options, "with a continuous marker");
        this.plan = plan;
        design = plan.design();
        this.options = options;
        narrative = plan.narrative();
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
        RealLook look = new LookReading(plan, new Observed(observed, cohort), report).look(options.look());
        ThresholdRule rule = design.monitoring() == null
                ? ThresholdRule.unmonitored(design)
                : ThresholdRule.at(design, look.boundary(Claims.OVERALL), look.last());
        boolean twoStage = design.procedure() == ThresholdDesign.Procedure.A;
        Subsets subsets = rule.permutationLevel() > 0 ? subsets() : null;
        boolean noSubset = subsets != null && subsets.candidates(twoStage).length == 0;
        PermutationTest test = subsets == null || (twoStage && noSubset) ? null : rule.test(subsets, options.seed());
        int count = test == null ? 0 : test.count(execution.step(0, 2));
        look.judgeBy(new Seen(observed, z, test != null && test.significant(count)));

        Estimate estimate = everyone.estimate(report.tail(tail));
        report.effect(EffectGroup.of("overall", observed, Cells.ALL), estimate);
        everyone.explain("all patients", narrative);
        rule.overall().ifPresent(level -> report.step(level.step(Claims.OVERALL, z, look.fraction(Claims.OVERALL))));
        boolean overall = look.rejected(Claims.OVERALL);
        report.test(
                Claims.OVERALL,
                estimate,
                report.sign() * everyone.statistic(),
                Normal.twoSided(z),
                Normal.twoSided(everyone.classical().z()),
                rule.overall().isEmpty() ? Analysis.Basis.NOT_TESTED : Analysis.Basis.of(overall));
        report.sayIntervals(tail);
        report.looks(look.finish(report.tail(tail), options));
        if (noSubset) {
            narrative.say(new ThresholdFinding.NoSubset(twoStage));
        }
        if (subsets == null || test == null) {
            if (design.procedure() != ThresholdDesign.Procedure.BROAD) {
                report.decision(Claims.ANY, overall ? Analysis.Basis.OVERALL_TEST : Analysis.Basis.NOT_SIGNIFICANT);
            }
            narrative.conclude(look.conclusion(new ThresholdFinding.EffectInAll(z > 0), Remark.NO_EFFECT_SHOWN));
            warnOfHarm(overall, z);
            return report.analysis(design, List.of(), null);
        }
        boolean made = look.makes(Claims.ANY);
        reportPermutations(test, count, overall, made);
        List<String> names = markers.stream().map(Variable::name).toList();
        int winner = overall ? Subsets.EVERYONE : test.observed().winner();
        String subset = winner == Subsets.EVERYONE
                ? null
                : ThresholdWords.rule(subsets, winner, names, design.search().join());
        double best = overall ? z : report.sign() * subsets.signedRoot(subsets.marked(winner));
        narrative.conclude(
                !made
                        ? new ThresholdFinding.NoEffect(!noSubset)
                        : overall || noSubset
                                ? new ThresholdFinding.EffectInAll(best > 0)
                                : new ThresholdFinding.EffectInSome(best > 0, subset));
        warnOfHarm(made, best);
        Threshold threshold = noSubset
                ? null
                : new CutoffReport(design, subsets, forCutoff(subsets), names, report)
                        .threshold(
                                !made ? 0 : best > 0 ? 1 : -1,
                                winner == Subsets.EVERYONE,
                                options.seed(),
                                execution.step(1, 2));
        return report.analysis(design, List.of(), threshold);
    }

    /** {@code z} is positive for benefit. */
    private void warnOfHarm(boolean significant, double z) {
        if (significant && z <= 0) {
            narrative.warn(Caution.SIGNIFICANT_HARM);
        }
    }

    /** The history of this look: the overall statistic, and whether the permutation test is significant. */
    private record Seen(AnalysisData patients, double overall, boolean subset) implements History {
        @Override
        public double z(int hypothesis, int look) {
            return overall;
        }

        @Override
        public boolean passes(int hypothesis, int look, CriticalValue boundary) {
            return hypothesis == 0 ? boundary.passedBy(overall) : subset;
        }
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
                narrative.warn(new DataWarning.CutoffsThinned(
                        markers.get(m).name(), subsets.grids.get(m).size()));
            }
        }
        return subsets;
    }

    private void reportPermutations(PermutationTest test, int count, boolean overall, boolean made) {
        double p = test.pValue(count);
        double error = MonteCarlo.stdError(p, test.permutations());
        boolean twoStage = design.procedure() == ThresholdDesign.Procedure.A;
        String claim = twoStage ? Claims.SUBSET : Claims.ANY;
        report.permutationTest(
                claim,
                test.observed().value(),
                p,
                error,
                overall ? Analysis.Basis.NOT_TESTED : Analysis.Basis.of(made));
        if (twoStage) {
            report.decision(Claims.ANY, overall ? Analysis.Basis.OVERALL_TEST : Analysis.Basis.of(made));
        } else {
            narrative.say(Remark.PROCEDURE_B_ONE_TEST);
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
            narrative.warn(Caution.BORDERLINE_PERMUTATION);
        }
    }
}
