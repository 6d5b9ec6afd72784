package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.PlanFinding;
import org.markertrial.impl.text.PriorFinding;
import org.markertrial.impl.text.ProtocolText;
import org.markertrial.impl.text.ProtocolText.Column;
import org.markertrial.impl.text.RandomizationWords;
import org.markertrial.impl.text.ScenarioWords;
import org.markertrial.impl.text.TimeWords;

/** Writes a size or a power as text for a protocol. {@code resizing} is what it says of any rule for the size. */
record Protocol(
        Study study,
        PlannedTrial trial,
        OperatingCharacteristics chances,
        ProtocolCourse course,
        List<Finding> resizing) {
    private Plannable plan() {
        return study.plan();
    }

    /** {@code truePower} is the power that contradicts the method that was asked for, if it is contradicted. */
    String of(Size.Row row, Target target, @Nullable Double truePower) {
        ProtocolText text = opening(row.claim().equals(Claims.INTERACTION));
        boolean simulated = row.method() == SizeOptions.Method.SIMULATION;
        text.paragraph(
                randomising(row.n(), row.nPositive(), row.screened())
                        + (study.uncertain() ? " gives an assurance of " : " gives a power of ")
                        + (simulated ? "about " : "") + Words.percent(row.targetPower()) + " " + target.aim() + ".",
                truePower == null
                        ? ""
                        : "That is a large-sample figure; the true power is about " + Words.percent(truePower) + ".",
                plan().byHypothesis() || plan().staging() != null ? "" : events(row) + followUp(row),
                row.method() == SizeOptions.Method.MOMENTS
                        ? "The size was found from the mean and variance of the test statistic under these assumptions."
                        : "",
                !simulated
                        ? ""
                        : "The size was found by simulation"
                                + (row.nLow() == null
                                        ? ""
                                        : ", with a 95% Monte Carlo interval of " + row.nLow() + " to " + row.nHigh()
                                                + " patients")
                                + ".");
        if (plan().byHypothesis() && plan().hypotheses().size() > 1) {
            powers(text);
        }
        return closing(text);
    }

    /** That of a trial whose size is fixed already. */
    String of(TrialSize size) {
        ProtocolText text = opening(plan().has(Claims.INTERACTION));
        text.paragraph(
                randomising(trial.n(), size.nPositive(), new TrialFigures(trial, chances).screened())
                        + (study.uncertain() ? " gives these assurances." : " gives these powers."),
                plan().analyses() == 1 && plan().staging() == null && !plan().byHypothesis()
                        ? ProtocolCourse.analyses(trial).orElse("")
                        : "",
                size.cut() == null
                        ? ""
                        : new PlanFinding.Cuts(List.of(size.cut()), trial.scenario(), plan().responses()).words(),
                chances.trials() > 0
                        ? "They come from " + chances.trials() + " simulated trials."
                        : "They come from large-sample theory.");
        powers(text);
        return closing(text);
    }

    private ProtocolText opening(boolean interaction) {
        Description design = plan().description();
        ProtocolText text = new ProtocolText();
        text.heading("Design");
        text.paragraph(
                "The trial uses a " + design.design() + ", as described by " + design.citation() + ".",
                plan().arms(),
                RandomizationWords.method(design.randomization())
                        .map(method -> "Randomisation is " + method + ".")
                        .orElse(""));
        text.heading("Hypotheses and tests");
        plan().testing(text);
        boolean byDefault =
                plan().errorControl().test().used() && (plan().byHypothesis() || !interaction) && !plan().permutes();
        text.paragraph(
                RandomizationWords.analysis(design.randomization(), trial.scenario())
                        .orElse(""),
                byDefault ? DefaultTest.protocol(plan().setting().has(Endpoint.NORMAL)) : "");
        text.heading("Assumptions");
        text.paragraph("The calculation assumes:");
        TrialModel scenario = trial.scenario();
        text.list(new ScenarioWords(
                        plan().atCuts()
                                ? scenario.withTimeline(scenario.timeline().withFollowUp(null))
                                : scenario)
                .parts());
        text.paragraph(study.uncertain() ? new PriorFinding.Described(study.prior()).words() : "");
        text.heading("Sample size and power");
        return text;
    }

    private String closing(ProtocolText text) {
        plan().conduct(trial, chances).ifPresent(conduct -> {
            text.heading("Analyses");
            text.paragraph(conduct);
        });
        course.write(text);
        if (!resizing.isEmpty()) {
            text.heading("Changing the sample size");
            text.paragraph(resizing.stream().map(Finding::words).toArray(String[]::new));
        }
        if (plan().byHypothesis() && trial.scenario().marker().bands().size() > 1) {
            coverage(text);
        }
        return text.markdown();
    }

    private String randomising(int n, @Nullable Integer positives, long screened) {
        List<String> details = new ArrayList<>();
        if (positives != null && positives < n) {
            details.add("about " + positives + " of them marker-positive");
        }
        if (screened > n) {
            details.add((plan().staging() != null ? "from at most about " : "from about ") + screened + " screened");
        }
        // An analysis that comes before accrual ends leaves the rest unenrolled.
        double entered = trial.enrolled(trial.analyses() - 1);
        boolean cutShort = plan().staging() == null && entered < trial.n() - 1;

        return "Randomising " + (cutShort ? "up to " : "") + n + " patients"
                + (details.isEmpty() ? "" : " (" + String.join(", ", details) + ")")
                + (cutShort ? ", of whom about " + Math.round(entered) + " enter by the final analysis," : "");
    }

    private String events(Size.Row row) {
        String expected =
                row.duration() == null ? "" : ProtocolCourse.expectedAt(trial, Words.number(row.duration(), 3));
        if (row.events() == null) {
            return expected.isEmpty() ? "" : "The final analysis is" + expected.substring(1) + ".";
        }
        boolean split = row.eventsPositive() != null && row.eventsPositive() < row.events();
        return (plan().atCuts() ? "The final analysis has about " : "The analysis needs ") + row.events() + " events"
                + (split ? ", " + row.eventsPositive() + " of them in marker-positive patients" : "") + expected + ".";
    }

    /** Said where it was solved for. */
    private String followUp(Size.Row row) {
        return row.followUp() == null
                        || row.followUp() < 0
                        || trial.scenario().timeline().followUp() != null
                ? ""
                : " That is a follow-up of " + TimeWords.of(trial.scenario()).length(Words.number(row.followUp(), 3))
                        + " after accrual ends.";
    }

    private void powers(ProtocolText text) {
        text.table(
                chances.plan().claims(),
                List.of(
                        new Column<>(
                                "Claim",
                                claim -> claim.hypothesis() != null || !plan().byHypothesis()
                                        ? claim.id()
                                        : claim.equals(Claim.ANY) ? "At least one" : "Every one"),
                        new Column<>("Power", claim -> ProtocolCourse.percent(chances.of(claim.made())))));
    }

    private void coverage(ProtocolText text) {
        text.heading("Whom the claims cover");
        text.paragraph(
                "A claim for a population covers every band in it. Under these assumptions, the chance that a claim covers each band is as follows."
                        + (trial.plan().claims().stream().allMatch(Claim::ofBenefit)
                                ? ""
                                : " Where benefit is tested too, a true claim of non-inferiority is not counted."));
        text.table(
                new Coverage(study, trial, chances).rows(null),
                List.of(
                        new Column<>("Endpoint", BandCoverage::endpoint),
                        new Column<>("Arm", band -> Objects.requireNonNullElse(band.arm(), "")),
                        new Column<>("Band", BandCoverage::band),
                        new Column<>(
                                "Benefits",
                                band -> band.prior() != null
                                        ? ProtocolCourse.percent(band.prior().benefit())
                                        : band.benefits() ? "yes" : "no"),
                        new Column<>("Covered", band -> ProtocolCourse.percent(band.probability())),
                        new Column<>(
                                "Covered falsely",
                                band -> band.prior() == null
                                        ? ""
                                        : ProtocolCourse.percent(band.prior().falseClaim()))));
    }
}
