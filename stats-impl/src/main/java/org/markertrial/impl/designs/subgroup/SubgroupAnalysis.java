package org.markertrial.impl.designs.subgroup;

import java.util.List;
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
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.TreatmentEffect;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.SubgroupFinding;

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
                plan.levels().byScore() && !plan.testsDelay(),
                "test",
                (design.test() instanceof TwoArmTest.Named named
                                ? "`test` = \"" + Words.label(named) + "\""
                                : "A test for a delayed effect")
                        + " needs the patients' data: subgroup estimates are not enough.");
        new FalseClaim(plan.levels(), 0).warn(Bounds.ALL, narrative);
        // The information that a look has reached in each group is, for a difference, its patients.
        Map<String, Double> reached = given == null ? Map.of() : given.reached();
        Double positive = reached.get(Claims.POSITIVE);
        Double negative = reached.get(Claims.NEGATIVE);
        boolean lacksPatients = summary.n() == null && summary.scale() == TrialSummary.Scale.DIFFERENCE;
        TrialSummary counted = lacksPatients && positive != null && negative != null
                ? summary.withN(new ByMarker(positive, negative))
                : summary;
        AnalysisData observed = new SummaryData(counted, narrative);
        if (summary.overall() == null && design.procedure().testsOverall()) {
            narrative.say(new SubgroupFinding.OverallEstimate(observed.countsEvents(), observed.combinesGroups()));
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
            report.narrative().say(Remark.NEGATIVES_TAKE_NO_PART);
        }
        if (plan.margin().value() != 0
                && cohort.data().covariates().isEmpty()
                && report.measure() == Analysis.Measure.RISK_RATIO) {
            report.narrative().say(Remark.MARGIN_BY_SCORE_TEST);
        }
    }

    @Override
    protected void check(Hypothesis hypothesis, AnalysisData observed, Report report) {
        TreatmentEffect test = hypothesis.treatment();
        Diagnostics diagnostics = new Diagnostics(test.statistic().view(observed), report);
        if (test.stratifies()) {
            diagnostics.strata(test.bands(observed::patients));
        }
        if (design.test() == TwoArmTest.EXACT) {
            report.narrative().say(Remark.P_VALUES_EXACT);
        } else if (!plan.levels().byDefault().used()) {
            // A test at a small part of `alpha` adds little to the error, so each is judged at the whole.
            diagnostics.named(
                    test.classical(observed),
                    CriticalValue.oneSided(design.alpha()),
                    design.test() == TwoArmTest.LIKELIHOOD_RATIO);
        }
    }

    @Override
    protected Finding conclusion(RealLook look, AnalysisData observed, Report report) {
        Progress after = look.after();
        if (look.last()
                && design.monitoring() != null
                && design.procedure() == SubgroupDesign.Procedure.MAST
                && look.weighting(plan.hypotheses().get(TestingOrder.OVERALL)).isEmpty()) {
            report.narrative()
                    .say(new SubgroupFinding.OverallUnadjusted(
                            after.ended(TestingOrder.OVERALL), after.rejected(TestingOrder.POSITIVE)));
        }
        int made = plan.made(after.rejections());
        SubgroupFinding.Claimed claimed = new SubgroupFinding.Claimed(
                Sets.holds(made, TestingOrder.POSITIVE),
                Sets.holds(made, TestingOrder.NEGATIVE),
                Sets.holds(made, TestingOrder.OVERALL),
                design.margin() != null);
        List<Cells> futile = plan.hypotheses().stream()
                .filter(test -> look.futile(test.id()))
                .map(Hypothesis::population)
                .toList();
        return look.last()
                ? claimed
                : new SubgroupFinding.AtLook(claimed, futile, plan.nested(), plan.closed(after, 0));
    }
}
