package org.markertrial.impl.designs.subgroup;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Bounds;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.Diagnostics;
import org.markertrial.impl.analyze.GroupAnalysis;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.analyze.SummaryData;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Narrative;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;

/** What a subgroup design adds to the analysis of two marker groups. */
final class SubgroupAnalysis extends GroupAnalysis {
    private final SubgroupPlan plan;
    private final SubgroupDesign design;
    private final @Nullable InterimLook given;

    SubgroupAnalysis(SubgroupPlan plan, AnalysisOptions options) {
        super(plan, options);
        this.plan = plan;
        design = plan.design();
        given = options.look();
    }

    @Override
    protected AnalysisData published(TrialSummary summary, Narrative narrative) {
        Require.that(
                design.unavailable() != SubgroupDesign.Unavailable.CORRECT,
                "unavailable",
                "`unavailable` = \"correct\" needs the numbers of patients, which subgroup estimates do not give.");
        Require.that(
                plan.levels().byScore(),
                "test",
                "`test` = \"" + Words.label(design.test())
                        + "\" needs the patients' data: subgroup estimates are not enough.");
        new FalseClaim(plan.levels(), 0).warn(Bounds.ALL, narrative);
        // The information that a look has reached in each group is, for a difference, its patients.
        Map<String, Double> reached = given == null ? Map.of() : given.reached();
        Double positive = reached.get(Claims.POSITIVE);
        Double negative = reached.get(Claims.NEGATIVE);
        AnalysisData observed = new SummaryData(
                summary.n() == null
                                && summary.scale() == TrialSummary.Scale.DIFFERENCE
                                && positive != null
                                && negative != null
                        ? summary.withN(new ByMarker(positive, negative))
                        : summary,
                narrative);
        if (summary.overall() == null && design.procedure().testsOverall()) {
            narrative.say(
                    observed.inHazardRatios()
                            ? "The overall estimate combines the two groups' estimates by their information."
                            : observed.combinesGroups()
                                    ? "The overall estimate weights the two groups' differences by their patients."
                                    : "There is no overall estimate without `overall` or `n`.");
        }
        return observed;
    }

    @Override
    protected void review(Cohort cohort, AnalysisData observed, Report report) {
        Require.that(
                design.test() != TwoArmTest.EXACT || cohort.data().covariates().isEmpty(),
                "covariates",
                "`test` = \"exact\" takes strata, but not covariates.");
        new FalseClaim(plan.levels(), observed.patients(Cells.UNKNOWN) / observed.patients(Cells.ALL))
                .warn(Bounds.ALL, report.narrative());
        if (plan.levels().enriched() && observed.patients(Cells.NEGATIVE) > 0) {
            report.narrative()
                    .say("The marker-negative patients in the data take no part in an enrichment design's test.");
        }
        if (plan.margin().value() != 0
                && cohort.data().covariates().isEmpty()
                && report.measure() == Analysis.Measure.RISK_RATIO) {
            report.narrative()
                    .say(
                            "The tests of the margin are score tests, which hold their level better than the Wald intervals do, so near the margin the two can disagree.");
        }
    }

    @Override
    protected void check(Hypothesis hypothesis, AnalysisData observed, Report report) {
        Diagnostics diagnostics = new Diagnostics(observed, report);
        SubgroupEffect test = (SubgroupEffect) hypothesis.test();
        if (test.stratifies()) {
            diagnostics.strata(test.bands(observed::patients));
        }
        if (design.test() == TwoArmTest.EXACT) {
            report.narrative()
                    .say(
                            "P-values are exact, and each statistic is the normal deviate with the same p-value. Intervals invert the score test, so one can exclude 0 although the exact test is not significant.");
        } else if (design.test() != TwoArmTest.AUTO) {
            // A test at a small part of `alpha` adds little to the error, so each is judged at the whole.
            diagnostics.named(
                    test.classical(observed),
                    CriticalValue.oneSided(design.alpha()),
                    design.test() == TwoArmTest.LIKELIHOOD_RATIO);
        }
    }

    @Override
    protected String conclusion(RealLook look, AnalysisData observed, Report report) {
        Progress after = look.after();
        if (look.last() && design.monitoring() != null && design.procedure() == SubgroupDesign.Procedure.MAST) {
            report.narrative()
                    .say(
                            after.ended(TestingOrder.OVERALL)
                                    ? "The test of all patients is made only at the end, so it has no adjusted estimate. Its own does not allow for the trials that stop before then."
                                    : after.rejected(TestingOrder.POSITIVE)
                                            ? "The estimate in all patients is not adjusted."
                                            : "The test of all patients is not made, since the negatives were stopped at an earlier look.");
        }
        return look.last()
                ? SubgroupWords.conclusion(design, plan.made(after.rejections()))
                : SubgroupWords.interimConclusion(plan, after, look::futile);
    }
}
