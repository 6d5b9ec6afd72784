package org.markertrial.impl.subgroup;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.analysis.AssayCorrection;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.EffectGroup;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.interim.RealLook;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;

/** Reports a real look at a subgroup design: the tests, the path through them, and what may be claimed for whom. */
record SubgroupAnalysis(Levels levels, AnalysisData observed, AnalysisOptions options, Report report) {
    private Margin margin() {
        return Margin.of(levels.design().margin(), report.measure(), report.sign());
    }

    /** {@code cohort} is null for published estimates. */
    Analysis analysis(@Nullable Cohort cohort) {
        SubgroupDesign design = levels.design();
        SubgroupRule rule = new SubgroupRule(levels, margin());
        RealLook look = new RealLook(rule, design.monitoring(), observed, options, report);
        Map<Claim, Analysis.Basis> tested = new EnumMap<>(Claim.class);
        rule.tests().stream()
                .map(MonitoredTest::claim)
                .filter(look.before()::crossed)
                .forEach(claim -> tested.put(claim, Analysis.Basis.OWN_TEST));
        Progress progress = look.judge((test, level, z) -> {
            look.step(test, level, z);
            tested.put(test.claim(), Analysis.Basis.of(level.passedBy(z)));
            checkTest(rule, test.claim());
        });
        int made = rule.claims(progress::crossed);
        new Diagnostics(observed, report).untested(look.obstacle());
        for (Claim claim : SubgroupRule.claims(design.procedure())) {
            row(rule, claim, basis(claim, tested, made));
        }
        if (design.procedure() == SubgroupDesign.Procedure.ENRICHMENT) {
            AssayCorrection.refuse(options, "without marker-negative patients");
        } else if (AssayCorrection.asked(options)) {
            AssayCorrection.apply(options, observed, report.tail(design.alpha()), report);
        }
        margin().explain(report.narrative());
        if (margin().value() != 0
                && observed instanceof BinaryData binary
                && !binary.hasCovariates()
                && report.measure() == Analysis.Measure.RISK_RATIO) {
            report.narrative()
                    .say(
                            "They are score tests, which hold their level better than the Wald intervals do, so near the margin the two can disagree.");
        }
        report.sayIntervals(design.alpha());
        report.narrative().say("P-values are one-sided and nominal: a claim follows from the whole path of tests.");
        look.finish(report.tail(design.alpha()), cohort);
        look.reportPath();
        report.narrative()
                .conclude(
                        look.last()
                                ? SubgroupWords.conclusion(design, made)
                                : SubgroupWords.interimConclusion(design, rule, progress, look::futile));
        new Diagnostics(observed, report).contradiction(covered(rule, made), true, design.alpha(), margin());
        return report.analysis(design, List.of(), null);
    }

    private static Analysis.Basis basis(Claim claim, Map<Claim, Analysis.Basis> tested, int made) {
        Analysis.Basis own = claim == Claim.ANY
                ? Analysis.Basis.of(Stream.of(Claim.POSITIVE, Claim.NEGATIVE)
                        .anyMatch(group -> tested.get(group) == Analysis.Basis.OWN_TEST))
                : tested.getOrDefault(claim, Analysis.Basis.NOT_TESTED);
        return Claims.holds(made, claim) && own != Analysis.Basis.OWN_TEST ? Analysis.Basis.OVERALL_TEST : own;
    }

    private List<Band> covered(SubgroupRule rule, int made) {
        return Stream.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.OVERALL)
                .filter(claim -> Claims.holds(made, claim))
                .flatMap(claim -> rule.test(claim).groups(observed).stream())
                .distinct()
                .toList();
    }

    private void checkTest(SubgroupRule rule, Claim test) {
        SubgroupDesign design = levels.design();
        Diagnostics diagnostics = new Diagnostics(observed, report);
        List<Band> groups = rule.test(test).groups(observed);
        if (test == Claim.OVERALL && design.overallTest() == SubgroupDesign.OverallTest.STRATIFIED) {
            diagnostics.strata(groups);
        }
        if (design.test() == TwoArmTest.EXACT) {
            report.narrative()
                    .say(
                            "P-values are exact, and each statistic is the normal deviate with the same p-value. Intervals invert the score test, so one can exclude 0 although the exact test is not significant.");
            return;
        }
        if (design.test() != TwoArmTest.AUTO) {
            // A test at a small part of `alpha` adds little to the error, so each is judged at the whole.
            diagnostics.named(
                    rule.test(test).classical(observed),
                    Level.oneSided(design.alpha()),
                    design.test() == TwoArmTest.LIKELIHOOD_RATIO);
        }
    }

    private void row(SubgroupRule rule, Claim claim, Analysis.Basis basis) {
        if (claim == Claim.ANY || (claim == Claim.OVERALL && !observed.combinesGroups())) {
            report.decision(claim, basis);
            return;
        }
        try {
            Contrast contrast = rule.test(claim).contrast(observed);
            double z = rule.test(claim).z(observed);

            Estimate estimate = contrast.estimate(report.tail(levels.design().alpha()));
            report.test(
                    claim,
                    estimate,
                    rule.test(claim).statistic(observed, report.sign()).orElseThrow(),
                    Normal.above(z),
                    Normal.above(
                            levels.byScore()
                                    ? report.sign() * contrast.classical().z()
                                    : z),
                    basis);
            report.effect(
                    EffectGroup.of(
                            Words.label(claim), observed, rule.test(claim).population()),
                    estimate);
            contrast.explain(Words.label(claim), report.narrative());
        } catch (NotAnalysable unreached) {
            report.decision(claim, basis);
            report.sayNoEstimate(Words.label(claim), unreached);
        }
    }
}
