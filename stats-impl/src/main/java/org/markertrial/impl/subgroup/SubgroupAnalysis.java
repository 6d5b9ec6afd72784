package org.markertrial.impl.subgroup;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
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
import org.markertrial.impl.analysis.AssayCorrection;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.analysis.SummaryEvidence;
import org.markertrial.impl.monitoring.Spending;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Evidence;
import org.markertrial.impl.trial.NotAnalysable;

/** Reports a real look at a subgroup design: the tests, the path through them, and what may be claimed for whom. */
record SubgroupAnalysis(Levels levels, Schedule schedule, Evidence evidence, AnalysisOptions options, Report report) {
    Analysis analysis(List<Claim> claims) {
        SubgroupDesign design = levels.design();
        Look.Standing standing = new Look.Standing();
        Look look = look(standing);
        look.judge(evidence, standing, report::step);
        for (Claim claim : claims) {
            row(look, claim, Claims.holds(standing.made, claim));
        }
        if (design.procedure() == SubgroupDesign.Procedure.ENRICHMENT) {
            AssayCorrection.refuse(options, "without marker-negative patients");
        } else if (AssayCorrection.asked(options)) {
            AssayCorrection.apply(options, evidence, design.alpha(), report);
        }
        report.sayIntervals(design.alpha());
        report.narrative()
                .say("P-values are one-sided and nominal: a claim follows from the whole path of tests"
                        + (design.monitoring() == null ? "." : ", and estimates do not allow for the interim looks."));
        report.narrative()
                .conclude(look.last() ? SubgroupWords.conclusion(standing.made) : interimConclusion(standing));
        return report.analysis(design, List.of(), null);
    }

    private void row(Look look, Claim claim, boolean made) {
        if (claim == Claim.ANY) {
            report.row(claim, null, null, null, made);
            return;
        }
        try {
            Contrast contrast = look.contrast(evidence, claim);
            double z = report.sign() * contrast.z();
            Estimate estimate = contrast.estimate(levels.design().alpha());
            report.row(claim, estimate, report.sign() * contrast.statistic(), Normal.above(z), made);
            report.effect(Words.label(claim), estimate);
            contrast.explain(Words.label(claim), report.narrative());
        } catch (NotAnalysable unreached) {
            report.row(claim, null, null, null, made);
            report.narrative()
                    .say("There is no " + Words.label(claim) + " estimate, because " + unreached.explanation() + ".");
        }
    }

    private Look look(Look.Standing standing) {
        SubgroupDesign design = levels.design();
        Monitoring monitoring = design.monitoring();
        InterimLook given = options.look();
        if (given == null) {
            if (monitoring != null) {
                report.narrative()
                        .say(
                                "This is taken as the final analysis, after the planned looks and no early stop; give `look` for any other.");
            }
            return schedule.finalLook(report.sign());
        }
        if (monitoring == null) {
            throw new InvalidInputException("look", "`look` needs a design with `monitoring`.");
        }
        ByMarker reached = given.reached() != null
                ? given.reached()
                : new ByMarker(evidence.information(Cells.POSITIVE), evidence.information(Cells.NEGATIVE));
        Require.that(
                !(evidence instanceof SummaryEvidence) || given.reached() != null,
                "reached",
                "A look at published estimates needs `reached`, each group's events or patients so far.");
        standing.positiveCrossed = given.positiveCrossed();
        standing.negativeStopped = given.negativeStopped();
        boolean lead = !given.positiveCrossed();
        boolean last = given.last() || reached.in(lead) >= given.planned().in(lead);
        double positive = standing.positiveCrossed
                ? Double.POSITIVE_INFINITY
                : boundary(monitoring, Objects.requireNonNull(design.alphaPositive()), given, true, reached, last);
        double negative = standing.negativeStopped
                ? Double.POSITIVE_INFINITY
                : boundary(monitoring, design.alpha(), given, false, reached, last);
        // The inefficacy boundary is that of the planned interim look nearest in information.
        double fraction = reached.in(lead) / given.planned().in(lead);
        int index = IntStream.range(0, monitoring.looks().size() - 1)
                .boxed()
                .min(Comparator.comparingDouble(k -> Math.abs(monitoring.looks().get(k) - fraction)))
                .orElseThrow();
        standing.negativeComplete = reached.negative() >= given.planned().negative();
        return new Look(levels.withGroups(positive, negative), index, last, report.sign());
    }

    private double boundary(
            Monitoring monitoring, double alpha, InterimLook look, boolean positive, ByMarker reached, boolean last) {
        Spending spending = Spending.reached(monitoring, alpha, look, positive, reached.in(positive), last);
        spending.explain(positive ? "positive" : "negative", report.narrative());
        return spending.latest();
    }

    private static String interimConclusion(Look.Standing standing) {
        if (standing.positiveStopped) {
            return "Marker-positive patients have crossed the inefficacy boundary, which advises stopping the trial with no claim.";
        }
        String claims = standing.made == Claims.NONE
                ? "No benefit may be claimed yet."
                : SubgroupWords.conclusion(standing.made);
        String negatives = standing.negativeStopped
                ? " Marker-negative patients have crossed the inefficacy boundary, which advises stopping that group."
                : "";
        return claims
                + negatives
                + (standing.finished()
                        ? " The trial stops."
                        : standing.positiveCrossed
                                ? " The trial continues in marker-negative patients."
                                : " The trial continues.");
    }
}
