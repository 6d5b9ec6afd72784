package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.AssayCorrection;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.Diagnostics;
import org.markertrial.impl.analyze.EffectGroup;
import org.markertrial.impl.analyze.LookReading;
import org.markertrial.impl.analyze.Observed;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.analyze.SummaryData;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.ResponseData;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.text.AnalysisFinding.Stratified.Besides;
import org.markertrial.impl.text.Narrative;

/** Analyses a real strategy or stratified trial. */
record StrategyAnalysis(StrategyPlan plan, StrategySpecification strategy, StrategyTest test, Description words) {
    Analysis analyze(TrialData data, AnalysisOptions options) {
        boolean binary = data.endpoint() == Endpoint.BINARY;
        boolean ratio = binary && Measures.ratio(Measures.asked(data.endpoint(), options));
        boolean covariates = !data.covariates().isEmpty();
        if (data.strata() != null || covariates || ratio) {
            strategy.checkAdjustable(
                    data.strata() != null
                            ? "stratified"
                            : covariates ? "adjusted for covariates" : "put on the scale of a ratio");
        }
        Require.that(
                !ratio || !(strategy.partial() && test instanceof InteractionTest),
                "measure",
                "With the marker measured in the guided arm only, the groups' effects are differences between pools of patients, so `measure` must be \"risk_difference\".");
        Require.that(
                !ratio || strategy.settings().marginalEffect() == null,
                "measure",
                "`marginal_effect` is a difference, so `measure` must be \"risk_difference\".");
        Cohort cohort = StrategyRows.cohort(strategy, data);
        Report report = Report.of(
                narrative(binary && (ratio || covariates)),
                cohort,
                options,
                strategy.byMarker() ? Besides.MARKER : Besides.NOTHING);
        AnalysisData observed = cohort.observed(strategy.settings().ties(), StrategyRows.shown(data), report);
        for (Arms arms : strategy.comparisons()) {
            report.checkSize(observed, arms.first());
            report.checkSize(observed, arms.second());
        }
        if (!strategy.partial()) {
            cohort.sayUncompared(strategy.comparisons(), report.narrative());
        }
        if (binary && covariates && !(strategy.partial() && test instanceof InteractionTest)) {
            report.sayStandardised();
        }
        checkLevel(new Diagnostics(observed, report));
        return analyze(observed, cohort, options, report);
    }

    /** With {@code wald}, the interaction has only Wald's test, whichever the design names. */
    private Narrative narrative(boolean wald) {
        String tested = wald && test instanceof InteractionTest ? StrategyWords.test(strategy, "Wald") : words.test();
        return words.testing(words.hypothesis(), tested).narrative();
    }

    /** Of a test that the design names. The binary score test holds its level even in sparse tables, and Wald's has its own warning. */
    private void checkLevel(Diagnostics diagnostics) {
        if (strategy.byDefault().used() || strategy.partial()) {
            return;
        }
        diagnostics.pooling(strategy.comparisons(), strategy.level());
        if (strategy.endpoint() == Endpoint.SURVIVAL
                || (diagnostics.observed() instanceof BinaryData rates && rates.hasCovariates())) {
            Band.KNOWN.forEach(group -> diagnostics.named(
                    ArmComparison.of(diagnostics.observed().effect(group), List.of(group.cells()), 0, 0),
                    strategy.level(),
                    strategy.test() == TestMethod.LIKELIHOOD_RATIO));
        }
    }

    public Analysis analyze(TrialSummary summary, AnalysisOptions options) {
        Require.that(!strategy.partial(), "marker_measured", "Subgroup estimates need `marker_measured` = \"all\".");

        Narrative narrative = narrative(true);
        return analyze(new SummaryData(summary, narrative), null, options, Report.of(narrative, summary, options));
    }

    private Analysis analyze(AnalysisData observed, @Nullable Cohort cohort, AnalysisOptions options, Report report) {
        RealLook look = new LookReading(plan, new Observed(observed, cohort), report).look(options.look());
        double tail = report.tail(strategy.settings().alpha() / 2);
        UnaryOperator<Estimate> correct = UnaryOperator.identity();
        boolean between = strategy.test() == TestMethod.BETWEEN_STRATEGY;
        if (between || strategy.partial()) {
            AssayCorrection.refuse(options, "in a between-strategy test, or with the marker unknown in one arm");
        }
        if (!between) {
            reportEffects(observed, tail, report);
        }
        if (AssayCorrection.asked(options)) {
            AssayCorrection correction = AssayCorrection.apply(options, observed, tail, report);
            correct = visible -> correction.interaction(visible, tail);
        }
        test.report(observed, look, report, correct);
        report.sayIntervals(strategy.settings().alpha() / 2);
        report.looks(look.finish(tail, options).withObservedPath(look.path()));
        return report.analysis(
                strategy.design(), test instanceof InteractionTest ? observed.coefficients() : List.of(), null);
    }

    private void reportEffects(AnalysisData observed, double tail, Report report) {
        if (strategy.partial()) {
            PartialMarker fit = new PartialMarker(strategy, (ResponseData) observed);
            Band.KNOWN.forEach(group -> report.effect(
                    EffectGroup.uncounted(group.label()), fit.effect(group).estimate(tail)));
            fit.explain(report.narrative());
            return;
        }
        // The default test lets each group of a normal outcome have its own variance, and so do the groups' intervals.
        boolean welch =
                strategy.endpoint() == Endpoint.NORMAL && strategy.byDefault().used();
        for (Band group : Band.KNOWN) {
            try {
                EffectGroup own = EffectGroup.of(group.label(), observed, group.cells());
                report.effect(
                        test instanceof InteractionTest && observed.groupsShareTerms() && !welch ? own.in(null) : own,
                        test instanceof InteractionTest && !welch
                                ? observed.effectBeside(group, strategy.test(), tail)
                                : GroupTest.contrast(observed, group, strategy.byDefault())
                                        .estimate(tail));
            } catch (NotAnalysable obstacle) {
                // Only these tests can do without one of the groups.
                if (!(test instanceof CommonEffectTest || test instanceof PerGroupTest)) {
                    throw obstacle;
                }
                report.sayNoEstimate(group.label(), obstacle);
            }
        }
    }
}
