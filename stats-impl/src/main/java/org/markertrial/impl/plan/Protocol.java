package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.RandomizationWords;
import org.markertrial.impl.text.ScenarioWords;
import org.markertrial.impl.text.TimeWords;

/** Writes a size as a paragraph for a protocol. */
public record Protocol(Plannable plan, Target target, Size.Row row, PlannedTrial trial) {
    /** {@code truePower} is the power that contradicts the method that was asked for, if it is contradicted. */
    String paragraph(@Nullable Double truePower, LookTables looks, OperatingCharacteristics chances) {
        Description design = plan.description();
        TrialModel scenario = trial.scenario();
        boolean simulated = row.method() == SizeOptions.Method.SIMULATION;
        return ("The trial uses a " + design.design() + ", as described by " + design.citation()
                        + RandomizationWords.method(design.randomization())
                                .map(". Randomisation is "::concat)
                                .orElse("")
                        + ". " + plan.testing()
                        + (plan.errorControl().test().used()
                                        && (plan.byHypothesis() || !row.claim().equals(Claims.INTERACTION))
                                        && !plan.permutes()
                                ? " " + DefaultTest.PROTOCOL
                                : "")
                        + RandomizationWords.analysis(design.randomization(), scenario)
                                .map(" "::concat)
                                .orElse("")
                        + " The calculation assumes " + new ScenarioWords(scenario).describe() + ". Randomising "
                        + row.n() + " patients" + details() + " gives a power of " + (simulated ? "about " : "")
                        + Words.percent(row.targetPower()) + " " + target.aim() + "."
                        + (truePower == null
                                ? ""
                                : " That is a large-sample figure; the true power is about " + Words.percent(truePower)
                                        + ".")
                        + (row.method() == SizeOptions.Method.MOMENTS
                                ? " The size was found from the mean and variance of the test statistic under these assumptions."
                                : "")
                        + plan.conduct(trial, chances)
                                .orElseGet(() -> events()
                                        + followUp()
                                        + (plan.analyses() == 1
                                                ? ""
                                                : new MonitoringProtocol(plan, looks, TimeWords.of(scenario))
                                                        .sentences()))
                        + (!simulated
                                ? ""
                                : " The size was found by simulation"
                                        + (row.nLow() == null
                                                ? "."
                                                : ", with a 95% Monte Carlo interval of " + row.nLow() + " to "
                                                        + row.nHigh() + " patients.")))
                .replace('`', '"');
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

    /** Said where it was solved for. */
    private String followUp() {
        return row.followUp() == null || trial.scenario().timeline().followUp() != null
                ? ""
                : " That is a follow-up of " + TimeWords.of(trial.scenario()).length(Words.number(row.followUp(), 3))
                        + " after accrual ends.";
    }

    private String events() {
        if (row.events() == null) {
            return "";
        }
        boolean split = row.eventsPositive() != null && row.eventsPositive() < row.events();
        return " The analysis needs " + row.events() + " events"
                + (split ? ", " + row.eventsPositive() + " of them in marker-positive patients" : "")
                + (row.duration() == null
                        ? "."
                        : ", expected "
                                + TimeWords.of(trial.scenario()).length("at time", Words.number(row.duration(), 3))
                                + " from the start of accrual.");
    }

    /** When the analyses are held; nothing if that is just once, when all the patients are in. */
    public static Optional<String> analyses(PlannedTrial trial) {
        List<Integer> all = IntStream.range(0, trial.analyses()).boxed().toList();
        String opening = all.size() == 1 ? "The analysis comes" : "The analyses come";
        if (!trial.calendar()) {
            return Optional.of(opening + " after "
                            + Words.each(all, analysis -> String.valueOf(Math.round(trial.enrolled(analysis))))
                            + " patients.")
                    .filter(any -> all.size() > 1);
        }
        List<String> dates = all.stream()
                .map(trial::time)
                .filter(Objects::nonNull)
                .map(time -> Words.number(time, 3))
                .toList();
        return Optional.of(opening + " after about "
                + Words.each(
                        all,
                        analysis ->
                                String.valueOf(Solve.ceiling(Objects.requireNonNull(trial.events(analysis)) - 1e-4)))
                + " " + trial.scenario().first().name() + " events in "
                + (trial.plan().counted().equals(Cells.ALL)
                        ? "all patients"
                        : trial.plan()
                                .setting()
                                .bands()
                                .describe(trial.plan().counted())
                                .replaceFirst("^patients in ", ""))
                + (dates.size() < all.size()
                        ? "."
                        : ", expected " + TimeWords.of(trial.scenario()).length("at time", Words.list(dates, "and"))
                                + " from the start of accrual."));
    }
}
