package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.RandomizationWords;
import org.markertrial.impl.text.ScenarioWords;
import org.markertrial.impl.text.TimeWords;

/** Writes a size as a paragraph for a protocol. The sentences after the first each begin with a space. */
public record Protocol(Plannable plan, Target target, Size.Row row, PlannedTrial trial) {
    /** {@code truePower} is the power that contradicts the method that was asked for, if it is contradicted. */
    String paragraph(@Nullable Double truePower, TrialCourse.Tables course, OperatingCharacteristics chances) {
        boolean simulated = row.method() == SizeOptions.Method.SIMULATION;
        String text = design() + " The calculation assumes " + new ScenarioWords(trial.scenario()).describe() + ".";
        text += " Randomising " + row.n() + " patients" + details() + " gives a power of " + (simulated ? "about " : "")
                + Words.percent(row.targetPower()) + " " + target.aim() + ".";
        if (truePower != null) {
            text += " That is a large-sample figure; the true power is about " + Words.percent(truePower) + ".";
        }
        if (row.method() == SizeOptions.Method.MOMENTS) {
            text += " The size was found from the mean and variance of the test statistic under these assumptions.";
        }
        text += plan.conduct(trial, chances).orElseGet(() -> events() + followUp() + monitoring(course));
        if (simulated) {
            String interval = ", with a 95% Monte Carlo interval of " + row.nLow() + " to " + row.nHigh() + " patients";
            text += " The size was found by simulation" + (row.nLow() == null ? "" : interval) + ".";
        }
        return text.replace('`', '"');
    }

    private String design() {
        Description design = plan.description();
        boolean byDefault = plan.errorControl().test().used()
                && (plan.byHypothesis() || !row.claim().equals(Claims.INTERACTION))
                && !plan.permutes();
        Optional<String> method = RandomizationWords.method(design.randomization());
        Optional<String> analysis = RandomizationWords.analysis(design.randomization(), trial.scenario());
        return "The trial uses a " + design.design() + ", as described by " + design.citation()
                + method.map(". Randomisation is "::concat).orElse("") + ". " + plan.testing()
                + (byDefault ? " " + DefaultTest.PROTOCOL : "")
                + analysis.map(" "::concat).orElse("");
    }

    private String details() {
        List<String> details = new ArrayList<>();
        if (row.nPositive() != null && row.nPositive() < row.n()) {
            details.add("about " + row.nPositive() + " of them marker-positive");
        }
        if (plan.byHypothesis() && plan.design().pTreated() != 0.5) {
            details.add(Words.percent(plan.design().pTreated()) + " of them to the treatment");
        }
        if (row.screened() > row.n()) {
            details.add(
                    (plan.staging() != null ? "from at most about " : "from about ") + row.screened() + " screened");
        }
        return details.isEmpty() ? "" : " (" + String.join(", ", details) + ")";
    }

    private String events() {
        if (row.events() == null) {
            return "";
        }
        boolean split = row.eventsPositive() != null && row.eventsPositive() < row.events();
        return " The analysis needs " + row.events() + " events"
                + (split ? ", " + row.eventsPositive() + " of them in marker-positive patients" : "")
                + (row.duration() == null ? "" : expectedAt(trial, time(row.duration()))) + ".";
    }

    /** Said where it was solved for. */
    private String followUp() {
        return row.followUp() == null || trial.scenario().timeline().followUp() != null
                ? ""
                : " That is a follow-up of " + TimeWords.of(trial.scenario()).length(time(row.followUp()))
                        + " after accrual ends.";
    }

    private String monitoring(TrialCourse.Tables course) {
        if (plan.analyses() == 1) {
            return "";
        }
        List<PlannedLook> interim = course.looks().subList(0, plan.analyses() - 1);
        String when = trial.countsEvents()
                ? each(interim, PlannedLook::events, Protocol::whole) + " events"
                        + expectedAt(trial, each(interim, PlannedLook::time, Protocol::time))
                : each(interim, PlannedLook::n, Protocol::whole) + " patients";
        String boundaries = plan.hypotheses().stream()
                .filter(Hypothesis::monitored)
                .map(test -> boundaries(test, course.boundaries()))
                .collect(Collectors.joining());
        return (interim.size() == 1 ? " An interim analysis is" : " Interim analyses are") + " planned at "
                + each(interim, PlannedLook::fraction, Words::percent) + " of the information, after " + when + ". "
                + MonitoringWords.spending(plan.hypotheses().get(0).spending()) + boundaries
                + plan.stopping().map(" "::concat).orElse("")
                + " Boundaries will be recomputed at the information that each analysis really has. On average the trial takes "
                + Words.each(course.expected(), this::average) + ".";
    }

    private String boundaries(Hypothesis test, List<Boundaries.Row> all) {
        List<Boundaries.Row> rows =
                all.stream().filter(each -> each.group().equals(test.id())).toList();
        List<Boundaries.Row> interim = rows.subList(0, plan.analyses() - 1);
        Monitoring monitoring = test.spending();
        String inefficacy = monitoring.inefficacy() != null && monitoring.inefficacyScale() == Monitoring.Scale.EFFECT
                ? "an estimate no better than " + each(interim, Boundaries.Row::inefficacyEffect, Words::number)
                : "or below z = " + each(interim, Boundaries.Row::inefficacyZ, Words::number);
        return " For " + plan.describe(test) + ", the efficacy boundaries are z = "
                + each(rows, Boundaries.Row::z, Words::number)
                + (test.level().sides() == 2 ? " in either direction" : "")
                + (monitoring.stopsForInefficacy() ? "; stopping for inefficacy is advised at " + inefficacy : "")
                + ".";
    }

    private String average(ExpectedSize size) {
        TimeWords times = TimeWords.of(trial.scenario());
        return Math.round(size.n()) + " patients"
                + (size.duration() == null ? "" : " over " + times.length("a time of", time(size.duration())))
                + (size.under() == ExpectedSize.Under.NULL ? " under the null hypothesis" : " under the assumptions");
    }

    /** When the analyses are held; nothing if that is just once, when all the patients are in. */
    public static Optional<String> analyses(PlannedTrial trial) {
        List<Integer> all = IntStream.range(0, trial.analyses()).boxed().toList();
        String opening = all.size() == 1 ? "The analysis comes" : "The analyses come";
        if (!trial.countsEvents()) {
            String patients = Words.each(
                    all,
                    analysis ->
                            String.valueOf(Math.round(trial.allArms(0, analysis).patients(Cells.ALL))));
            boolean dated = trial.scenario().dated();
            return all.size() == 1 && !dated
                    ? Optional.empty()
                    : Optional.of(opening + " after " + (dated ? "the outcomes of about " : "") + patients + " patients"
                            + (dated ? expectedAt(trial, each(all, trial::time, Protocol::time)) : "") + ".");
        }
        Cells counted = trial.plan().counted().cells();
        int arm = trial.plan().counted().arm();
        String whose = counted.equals(Cells.ALL)
                ? "all patients"
                : trial.plan().setting().bands().describe(counted).replaceFirst("^patients in ", "");
        boolean dated = all.stream().allMatch(analysis -> trial.time(analysis) != null);
        return Optional.of(opening + " after about " + each(all, trial::events, events -> whole(events - 1e-4)) + " "
                + trial.scenario().first().name() + " events in " + whose
                + (arm == 0
                        ? ""
                        : " on control or " + trial.plan().setting().arms().get(arm - 1))
                + (dated ? expectedAt(trial, each(all, trial::time, Protocol::time)) : "") + ".");
    }

    private static String expectedAt(PlannedTrial trial, String times) {
        return ", expected " + TimeWords.of(trial.scenario()).length("at time", times) + " from the start of accrual";
    }

    private static String time(double time) {
        return Words.number(time, 3);
    }

    private static String whole(double count) {
        return String.valueOf(Solve.ceiling(count));
    }

    private static <T> String each(List<T> looks, Function<T, @Nullable Double> value, DoubleFunction<String> words) {
        return Words.each(
                looks,
                look -> Optional.ofNullable(value.apply(look)).map(words::apply).orElse("none"));
    }
}
