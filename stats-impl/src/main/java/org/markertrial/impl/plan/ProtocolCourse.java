package org.markertrial.impl.plan;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Bound;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.CutWords;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.ProtocolText;
import org.markertrial.impl.text.ProtocolText.Column;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.TimeWords;

/** Writes the sections of a protocol on a trial's analyses and their boundaries. */
record ProtocolCourse(Plannable plan, PlannedTrial trial, TrialCourse.Tables course, List<Bound> bounds) {
    void write(ProtocolText text) {
        if (plan.analyses() > 1 || (plan.byHypothesis() && analyses(trial).isPresent())) {
            text.heading("Analyses");
            schedule(text);
        }
        if (plan.hypotheses().get(0).monitored()) {
            text.heading("Boundaries");
            boundaries(text);
        }
    }

    private void schedule(ProtocolText text) {
        if (plan.analyses() == 1) {
            text.paragraph(analyses(trial).orElseThrow());
            return;
        }
        List<Integer> all = IntStream.range(0, plan.analyses()).boxed().toList();
        if (plan.atCuts()) {
            List<Cut> cuts = plan.design().cuts();
            text.paragraph("Each analysis is held once all its conditions are met.");
            text.list(all.stream()
                    .map(k -> "Analysis " + (k + 1) + " waits for "
                            + new CutWords(cuts.get(k), trial.scenario(), whose(trial), plan.responses()).conditions()
                            + ".")
                    .toList());
            text.paragraph(
                    plan.hypotheses().size() > 1
                                    && plan.cuts().stream()
                                            .anyMatch(cut -> !cut.targets().isEmpty())
                            ? "If an analysis counts events in an arm or a marker group that has been closed, the date below takes the place of that count."
                            : "",
                    "Under the assumptions, the analyses are expected as follows.");
        } else {
            text.paragraph(
                    plan.byHypothesis() ? analyses(trial).orElseThrow() : interim(all.subList(0, all.size() - 1)));
        }
        text.table(
                all,
                List.of(
                        new Column<>("Analysis", k -> String.valueOf(k + 1)),
                        new Column<>(timeTitle(), k -> ProtocolText.figure(trial.time(k), 3)),
                        new Column<>("Randomised", k -> whole(trial.enrolled(k))),
                        new Column<>(
                                "Awaiting outcome",
                                k -> Optional.ofNullable(trial.awaiting(0, k))
                                        .map(count -> String.valueOf(Math.round(count)))
                                        .orElse("")),
                        new Column<>(
                                plan.byHypothesis()
                                        ? "Events of "
                                                + trial.scenario().first().name()
                                        : "Events",
                                k -> whole(trial.events(k)))));
        text.paragraph(
                course.expected().isEmpty()
                        ? ""
                        : "On average the trial takes " + Words.each(course.expected(), this::average) + ".");
    }

    private String interim(List<Integer> looks) {
        String dates = trial.time(0) == null
                ? ""
                : expectedAt(trial, Words.each(looks, k -> ProtocolText.figure(trial.time(k), 3)));
        String when = trial.countsEvents()
                ? Words.each(looks, k -> whole(trial.events(k))) + " events"
                : (dates.isEmpty() ? "" : "the outcomes of ")
                        + Words.each(looks, k -> whole(trial.allArms(0, k).patients(Cells.ALL))) + " patients";
        return (looks.size() == 1 ? "An interim analysis is" : "Interim analyses are") + " planned at "
                + Words.each(looks, k -> Words.percent(trial.fractions().get(k)))
                + (plan.testsDelay() ? " of the events" : " of the information") + ", after " + when
                + dates + ".";
    }

    private String timeTitle() {
        return TimeWords.of(trial.scenario())
                .unit()
                .map(unit -> unit.substring(0, 1).toUpperCase(Locale.ROOT) + unit.substring(1))
                .orElse("Time");
    }

    private String average(ExpectedSize size) {
        return Math.round(size.n()) + " patients"
                + (size.duration() == null
                        ? ""
                        : " over "
                                + TimeWords.of(trial.scenario()).length("a time of", Words.number(size.duration(), 3)))
                + (size.under() == ExpectedSize.Under.NULL ? " under the null hypothesis" : " under the assumptions");
    }

    private void boundaries(ProtocolText text) {
        boolean looks = plan.analyses() > 1;
        boolean powers = bounds.stream().anyMatch(row -> row.cumulativePower() != null);
        text.paragraph(
                plan.byHypothesis()
                        ? "Each hypothesis has its boundaries at each alpha that it can hold."
                        : MonitoringWords.spending(plan.hypotheses().get(0).spending()),
                plan.byHypothesis() ? "" : plan.stopping().orElse(""),
                looks && plan.testsDelay() ? Remark.LOOKS_BY_VARIANCE.words() : "",
                looks ? "Boundaries will be recomputed at the information that each analysis really has." : "",
                "Alphas and p-values are one-sided"
                        + (plan.hypotheses().get(0).level().sides() == 2
                                        && plan.hypotheses().get(0).test() instanceof EffectTest
                                ? ", and efficacy boundaries hold in either direction."
                                : "."),
                (powers ? "The last two columns are the chances of " : "The column \"Null\" is the chance of ")
                        + (looks ? "having crossed the efficacy boundary by each analysis" : "crossing")
                        + ", under the null hypothesis" + (powers ? " and under the assumptions." : "."));
        for (Hypothesis test : plan.hypotheses()) {
            // Levels that differ only beyond their printed digits are shown once.
            Set<String> shown = new HashSet<>();
            List<Bound> rows = bounds.stream()
                    .filter(row ->
                            row.claim().equals(test.id()) && shown.add(Words.number(row.alpha()) + " " + row.look()))
                    .toList();
            if (!rows.isEmpty()) {
                String name = plan.describe(test);
                text.subheading(name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1));
                table(text, test, rows);
                text.paragraph(onEffectScale(test));
            }
        }
    }

    private void table(ProtocolText text, Hypothesis test, List<Bound> rows) {
        boolean ratio = Measures.ratio(plan.outcome(test).measure());
        boolean changes = !trial.proportional(test);
        text.table(
                rows,
                List.of(
                        new Column<>("Alpha", row -> Words.number(row.alpha())),
                        new Column<>("Analysis", row -> String.valueOf(row.look())),
                        new Column<>("Patients", row -> whole(row.n())),
                        new Column<>("Events", row -> whole(row.events())),
                        new Column<>(
                                "Average hazard ratio", row -> changes ? decimals(row.averageHazardRatio(), 3) : ""),
                        new Column<>("z", row -> decimals(row.efficacyZ(), 3)),
                        new Column<>(
                                "p",
                                row -> row.efficacyP() == null
                                        ? ""
                                        : row.efficacyP() < 5e-5
                                                ? Words.number(row.efficacyP(), 2)
                                                : decimals(row.efficacyP(), 5)),
                        new Column<>(
                                !ratio
                                        ? "Difference"
                                        : test.survivalTest() == null ? "Hazard ratio" : "Weighted hazard ratio",
                                row -> ratio
                                        ? decimals(row.efficacyEffect(), 3)
                                        : ProtocolText.figure(row.efficacyEffect(), 3)),
                        new Column<>("Futility z", row -> decimals(row.inefficacyZ(), 3)),
                        new Column<>("Null", row -> decimals(row.cumulativeNull(), 5)),
                        new Column<>(
                                "Power", row -> row.cumulativePower() == null ? "" : percent(row.cumulativePower()))));
    }

    /** An inefficacy boundary that is an estimate is kept as one, whatever its z turns out to be. */
    private String onEffectScale(Hypothesis test) {
        List<Boundaries.Row> rows = course.boundaries().stream()
                .filter(row -> row.group().equals(test.id()) && row.inefficacyEffect() != null)
                .toList();
        return rows.isEmpty()
                        || test.spending().inefficacy() == null
                        || test.spending().inefficacyScale() == Monitoring.Scale.Z
                ? ""
                : "For " + plan.describe(test) + ", stopping for inefficacy is advised at an estimate no better than "
                        + Words.each(
                                rows,
                                row -> ProtocolText.figure(row.inefficacyEffect(), 4) + " at analysis " + row.look())
                        + ".";
    }

    /** When the analyses are held; nothing if that is just once, with no calendar. */
    static Optional<String> analyses(PlannedTrial trial) {
        List<Integer> all = IntStream.range(0, trial.analyses()).boxed().toList();
        boolean dated = all.stream().allMatch(analysis -> trial.time(analysis) != null);
        String counts = trial.countsEvents()
                ? "about " + Words.each(all, k -> whole(trial.events(k)))
                        + (trial.plan().byHypothesis()
                                ? " " + trial.scenario().first().name()
                                : "") + " events" + counted(trial)
                : (dated ? "the outcomes of about " : "")
                        + Words.each(
                                all,
                                k -> String.valueOf(
                                        Math.round(trial.allArms(0, k).patients(Cells.ALL)))) + " patients";
        return Optional.of((all.size() == 1 ? "The analysis comes" : "The analyses come") + " after " + counts
                        + (dated ? expectedAt(trial, Words.each(all, k -> ProtocolText.figure(trial.time(k), 3))) : "")
                        + ".")
                .filter(any -> all.size() > 1 || dated || trial.countsEvents());
    }

    /** Whose events time the analyses, as in " of os in all patients". */
    private static String whose(PlannedTrial trial) {
        return (trial.plan().byHypothesis() ? " of " + trial.scenario().first().name() : "") + counted(trial);
    }

    private static String counted(PlannedTrial trial) {
        Count counted = trial.plan().counted();
        Setting setting = trial.plan().setting();
        return " in "
                + (counted.cells().equals(Cells.ALL)
                        ? "all patients"
                        : setting.bands().describe(counted.cells()).replaceFirst("^patients in ", ""))
                + (counted.arm() == 0 ? "" : " on control or " + setting.arms().get(counted.arm() - 1));
    }

    static String expectedAt(PlannedTrial trial, String times) {
        return ", expected " + TimeWords.of(trial.scenario()).length("at time", times) + " from the start of accrual";
    }

    /** Rounded up, but for an error of rounding. */
    private static String whole(@Nullable Double count) {
        return count == null ? "" : String.valueOf(Solve.ceiling(count - 1e-4));
    }

    private static String decimals(@Nullable Double value, int places) {
        return value == null
                ? ""
                : BigDecimal.valueOf(value)
                        .setScale(places, RoundingMode.HALF_EVEN)
                        .toPlainString();
    }

    static String percent(double chance) {
        return decimals(100 * chance, 1) + "%";
    }
}
