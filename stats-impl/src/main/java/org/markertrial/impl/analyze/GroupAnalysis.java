package org.markertrial.impl.analyze;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Marker;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.TreatmentEffect;
import org.markertrial.impl.text.AnalysisFinding.Stratified.Besides;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.LookFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Reports a real look at one-sided tests of two marker groups: the tests, the path through them, and what may be claimed for whom. */
public class GroupAnalysis {
    private final Analysable plan;
    private final AnalysisOptions options;

    public GroupAnalysis(Analysable plan, AnalysisOptions options) {
        this.plan = plan;
        this.options = options;
    }

    public final Analysis of(TrialEvidence evidence) {
        if (evidence instanceof TrialSummary summary) {
            Narrative narrative = plan.narrative();
            return report(new Observed(published(summary, narrative), null), Report.of(narrative, summary, options));
        }
        Cohort cohort = Cohort.ofGroups(
                Analysable.patients(evidence), plan.allocation().screening() == Allocation.Screening.ALL_COMERS);
        Report report = Report.of(
                plan.narrative(),
                cohort,
                options,
                plan.hypotheses().stream()
                                .anyMatch(each -> each.test() instanceof TreatmentEffect test && test.stratifies())
                        ? Besides.MARKER
                        : Besides.NOTHING,
                plan.hypotheses().get(0).survivalTest());
        AnalysisData observed = cohort.observed(plan.design().ties(), Cells.split(Cells.ALL), report);
        Require.that(
                observed.patients(Cells.POSITIVE) > 0,
                "data",
                "The data hold no marker-positive patients; check the marker and `positive`.");

        Cells tested = plan.population(Sets.all(plan.hypotheses().size())).and(Cells.KNOWN);
        cohort.sayCompared(
                Arms.BY_MARKER.stream()
                        .filter(arms -> arms.cells().within(tested))
                        .toList(),
                report.narrative());
        Cells.split(tested).forEach(pool -> report.checkSize(observed, pool));
        review(cohort, observed, report);
        return report(new Observed(observed, cohort), report);
    }

    protected AnalysisData published(TrialSummary summary, Narrative narrative) {
        return new SummaryData(summary, narrative);
    }

    /** Says what a reader should know of these patients. */
    protected void review(Cohort cohort, AnalysisData observed, Report report) {}

    /** Warns of anything that undermines a test which is made. */
    protected void check(Hypothesis test, AnalysisData observed, Report report) {}

    protected Finding conclusion(RealLook look, AnalysisData observed, Report report) {
        return new LookFinding.Claimed(
                plan.claims().stream()
                        .filter(claim -> claim.hypothesis() != null && look.makes(claim.id()))
                        .map(Claim::population)
                        .toList(),
                look.last(),
                plan.over(look.after()));
    }

    private Analysis report(Observed observed, Report report) {
        AnalysisData data = observed.data();
        double alpha = plan.design().alpha();
        RealLook look = new LookReading(plan, observed, report).look(options.look());
        Map<String, Analysis.Basis> tested = new HashMap<>();
        Sets.members(look.before().rejections())
                .forEach(place -> tested.put(plan.hypotheses().get(place).id(), Analysis.Basis.OWN_TEST));
        look.judge((test, level, z) -> {
            look.steps(report).made(test, level, z);
            tested.put(test.id(), Analysis.Basis.NOT_SIGNIFICANT);
            check(test, data, report);
        });
        tested.replaceAll((id, basis) -> Analysis.Basis.of(look.rejected(id)));
        Diagnostics diagnostics =
                new Diagnostics(plan.hypotheses().get(0).treatment().statistic().view(data), report);
        diagnostics.untested(look.obstacle());
        plan.claims().forEach(claim -> row(claim, basis(claim, tested, look), look, data, report));
        if (plan.allocation().screening() == Allocation.Screening.POSITIVES) {
            AssayCorrection.refuse(options, "without marker-negative patients");
        } else if (AssayCorrection.asked(options)) {
            AssayCorrection.apply(options, data, report.tail(alpha), report);
        }
        NullHypothesis margin = plan.hypotheses().get(0).effect().margin(data::patients);
        margin.explain(report.narrative());
        report.sayIntervals(alpha);
        report.narrative().say(Remark.P_VALUES_NOMINAL);
        report.looks(look.finish(report.tail(alpha), options).withObservedPath(look.path()));
        report.narrative().conclude(conclusion(look, data, report));
        diagnostics.contradiction(
                Band.ALL.stream()
                        .filter(band -> (band != Band.UNKNOWN || data.patients(Cells.UNKNOWN) > 0)
                                && plan.claims().stream()
                                        .anyMatch(
                                                claim -> band.cells().within(claim.covers()) && look.makes(claim.id())))
                        .toList(),
                true,
                alpha,
                margin);
        return report.analysis(plan.design(), List.of(), null);
    }

    private static Analysis.Basis basis(Claim claim, Map<String, Analysis.Basis> tested, RealLook look) {
        Analysis.Basis own = claim.hypothesis() == null
                ? Analysis.Basis.of(
                        Marker.GROUPS.stream().anyMatch(group -> tested.get(group) == Analysis.Basis.OWN_TEST))
                : tested.getOrDefault(claim.id(), Analysis.Basis.NOT_TESTED);
        return look.makes(claim.id()) && own != Analysis.Basis.OWN_TEST ? Analysis.Basis.OVERALL_TEST : own;
    }

    private void row(Claim claim, Analysis.Basis basis, RealLook look, AnalysisData observed, Report report) {
        Hypothesis own = claim.hypothesis();
        if (own == null || (own.population().equals(Cells.ALL) && !observed.combinesGroups())) {
            report.decision(claim.id(), basis);
            return;
        }
        report.summarise(claim.id(), own.population());
        try {
            EffectTest test = own.effect();
            Contrast contrast = test.contrast(observed);
            double z = test.z(observed);
            double tested = look.tested(own, z);
            Estimate estimate = contrast.estimate(report.tail(plan.design().alpha()));
            report.test(
                    claim.id(),
                    estimate,
                    look.weighting(own).isPresent() ? tested : test.statistic(observed),
                    Normal.above(tested),
                    Normal.above(
                            contrast.classical() == contrast
                                    ? z
                                    : report.sign() * contrast.classical().z()),
                    basis);
            report.effect(EffectGroup.of(claim.id(), observed, own.population()), estimate);
            contrast.explain(claim.id(), report.narrative());
        } catch (NotAnalysable unreached) {
            report.decision(claim.id(), basis);
            report.sayNoEstimate(claim.id(), unreached);
        }
    }
}
