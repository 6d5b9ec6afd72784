package org.markertrial.impl.subgroup;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analysis.AssayCorrection;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.analysis.SummaryData;
import org.markertrial.impl.monitoring.PlannedScale;
import org.markertrial.impl.monitoring.Spending;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.NotAnalysable;

/** Reports a real look at a subgroup design: the tests, the path through them, and what may be claimed for whom. */
record SubgroupAnalysis(Levels levels, AnalysisData observed, AnalysisOptions options, Report report) {
    private Margin margin() {
        return Margin.of(levels.design().margin(), report.measure(), report.sign());
    }

    Analysis analysis(List<Claim> claims) {
        SubgroupDesign design = levels.design();
        Look.MonitoringState state = new Look.MonitoringState();
        Look look = look(state);
        Map<Claim, Analysis.Basis> tested = new EnumMap<>(Claim.class);
        if (state.positiveCrossed) {
            tested.put(Claim.POSITIVE, Analysis.Basis.OWN_TEST);
        }
        NotAnalysable untested = look.judge(observed, state, (test, level, z) -> {
            report.step(level.step(test, z, fraction(test)));
            tested.put(test, Analysis.Basis.of(level.passedBy(z)));
            checkTest(look, test);
        });
        new Diagnostics(observed, report).untested(untested);
        for (Claim claim : claims) {
            row(look, claim, basis(claim, tested, state.made));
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
        report.narrative()
                .say("P-values are one-sided and nominal: a claim follows from the whole path of tests"
                        + (design.monitoring() == null ? "." : ", and estimates do not allow for the interim looks."));
        report.narrative()
                .conclude(
                        look.last() ? SubgroupWords.conclusion(levels.design(), state.made) : interimConclusion(state));
        new Diagnostics(observed, report).contradiction(covered(look, state.made), true, design.alpha(), margin());
        return report.analysis(design, List.of(), null);
    }

    private static Analysis.Basis basis(Claim claim, Map<Claim, Analysis.Basis> tested, int made) {
        Analysis.Basis own = claim == Claim.ANY
                ? Analysis.Basis.of(Stream.of(Claim.POSITIVE, Claim.NEGATIVE)
                        .anyMatch(group -> tested.get(group) == Analysis.Basis.OWN_TEST))
                : tested.getOrDefault(claim, Analysis.Basis.NOT_TESTED);
        return Claims.holds(made, claim) && own != Analysis.Basis.OWN_TEST ? Analysis.Basis.OVERALL_TEST : own;
    }

    private List<Band> covered(Look look, int made) {
        return Stream.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.OVERALL)
                .filter(claim -> Claims.holds(made, claim))
                .flatMap(claim -> look.hypothesis(claim).groups(observed).stream())
                .distinct()
                .toList();
    }

    private void checkTest(Look look, Claim test) {
        SubgroupDesign design = levels.design();
        Diagnostics diagnostics = new Diagnostics(observed, report);
        List<Band> groups = look.hypothesis(test).groups(observed);
        if (test == Claim.OVERALL && design.overallTest() == SubgroupDesign.OverallTest.STRATIFIED) {
            diagnostics.strata(groups);
        }
        if (design.test() == SubgroupDesign.Test.EXACT) {
            report.narrative()
                    .say(
                            "P-values are exact, and each statistic is the normal deviate with the same p-value. Intervals invert the score test, so one can exclude 0 although the exact test is not significant.");
            return;
        }
        // A test at a small part of `alpha` adds little to the error, so each is judged at the whole.
        groups.forEach(
                group -> diagnostics.pooling(List.of(Arms.within(group.cells())), Level.oneSided(design.alpha())));
        diagnostics.level(
                Arms.within(Cells.of(groups)),
                Level.oneSided(design.alpha()),
                look.margin().value(),
                design.test() == SubgroupDesign.Test.LIKELIHOOD_RATIO,
                () -> observed instanceof BinaryData binary && design.margin() == null
                        ? (groups.size() == 1 ? "Fisher's exact" : "The exact stratified") + " one-sided p-value is "
                                + Words.number(binary.exactPValue(groups, report.sign()), 3) + ". "
                                + SubgroupWords.remedy(design, Endpoint.BINARY)
                        : SubgroupWords.remedy(
                                design, observed.inHazardRatios() ? Endpoint.SURVIVAL : Endpoint.BINARY));
    }

    /** The share of its planned information at which a group is tested, at a look that says where the trial stands. */
    private @Nullable Double fraction(Claim test) {
        InterimLook given = options.look();
        boolean positive = test == Claim.POSITIVE;
        return given == null || test == Claim.OVERALL
                ? null
                : reached(given).in(positive) / given.planned().in(positive);
    }

    private ByMarker reached(InterimLook given) {
        return given.reached() != null
                ? given.reached()
                : new ByMarker(observed.information(Cells.POSITIVE), observed.information(Cells.NEGATIVE));
    }

    private void row(Look look, Claim claim, Analysis.Basis basis) {
        if (claim == Claim.ANY) {
            report.decision(claim, basis);
            return;
        }
        try {
            Contrast contrast = look.hypothesis(claim).contrast(observed);
            double z = look.hypothesis(claim).z(observed);

            Estimate estimate = contrast.estimate(report.tail(levels.design().alpha()));
            report.test(
                    claim,
                    estimate,
                    look.hypothesis(claim).statistic(observed, report.sign()).orElseThrow(),
                    Normal.above(z),
                    basis);
            report.effect(Words.label(claim), estimate);
            contrast.explain(Words.label(claim), report.narrative());
        } catch (NotAnalysable unreached) {
            report.decision(claim, basis);
            report.sayNoEstimate(Words.label(claim), unreached);
        }
    }

    private Look look(Look.MonitoringState state) {
        SubgroupDesign design = levels.design();
        Monitoring monitoring = design.monitoring();
        InterimLook given = options.look();
        if (given == null) {
            if (monitoring != null) {
                report.narrative()
                        .say(
                                "This is taken as the final analysis, after the planned looks and no early stop; give `look` for any other.");
            }
            return new SubgroupProcedure(levels, margin()).finalLook();
        }
        if (monitoring == null) {
            throw new InvalidInputException("look", "`look` needs a design with `monitoring`.");
        }
        ByMarker reached = reached(given);
        Require.that(
                !(observed instanceof SummaryData) || given.reached() != null,
                "reached",
                "A look at published estimates needs `reached`, each group's events or patients so far.");
        state.positiveCrossed = given.positiveCrossed();
        state.negativeStopped = given.negativeStopped();
        boolean lead = !given.positiveCrossed();
        boolean last = given.last() || reached.in(lead) >= given.planned().in(lead);
        double positive = state.positiveCrossed
                ? Double.POSITIVE_INFINITY
                : boundary(monitoring, Objects.requireNonNull(design.alphaPositive()), given, true, reached, last);
        double negative = state.negativeStopped
                ? Double.POSITIVE_INFINITY
                : boundary(monitoring, design.alpha(), given, false, reached, last);
        Require.that(
                last
                        || monitoring.inefficacy() == null
                        || monitoring.inefficacyScale() == Monitoring.Scale.Z
                        || observed.inHazardRatios()
                        || !Measures.ratio(report.measure()),
                "measure",
                "The design's `inefficacy` boundary is a risk difference, so `measure` must be \"risk_difference\" at an interim look.");
        // The inefficacy boundary is that of the planned interim look nearest in information.
        int index = Spending.nearestInterim(
                monitoring, reached.in(lead) / given.planned().in(lead));
        if (!last && monitoring.inefficacy() != null) {
            report.narrative()
                    .say("The inefficacy boundary is "
                            + (monitoring.inefficacyScale() == Monitoring.Scale.Z ? "z = " : "an estimate of ")
                            + inefficacy(monitoring, true, index) + " in positives, and "
                            + inefficacy(monitoring, false, index) + " in negatives.");
        }
        state.negativeComplete = reached.negative() >= given.planned().negative();
        return new Look(levels.withGroups(positive, negative), index, last, margin());
    }

    private String inefficacy(Monitoring monitoring, boolean positive, int look) {
        double bound = Objects.requireNonNull(monitoring.inefficacy()).at(positive, look);
        return Words.number(
                monitoring.inefficacyScale() == Monitoring.Scale.Z ? bound : PlannedScale.estimate(bound, margin()));
    }

    private double boundary(
            Monitoring monitoring, double alpha, InterimLook look, boolean positive, ByMarker reached, boolean last) {
        Spending spending = Spending.reached(monitoring, alpha, look, positive, reached.in(positive), last);
        String name = positive ? "positive" : "negative";
        spending.explain(name, "marker-" + name + " patients", look, report.narrative());
        return spending.latest();
    }

    private String interimConclusion(Look.MonitoringState state) {
        if (state.positiveStopped) {
            return "Marker-positive patients have crossed the inefficacy boundary, which advises stopping the trial with no claim.";
        }
        String claims = state.made == Claims.NONE
                ? "No " + SubgroupWords.aim(levels.design()) + " may be claimed yet."
                : SubgroupWords.conclusion(levels.design(), state.made);
        String negatives = state.negativeStopped
                ? " Marker-negative patients have crossed the inefficacy boundary, which advises stopping that group."
                : "";
        return claims
                + negatives
                + (state.finished()
                        ? " The trial stops."
                        : state.positiveCrossed
                                ? " The trial continues in marker-negative patients."
                                : " The trial continues.");
    }
}
