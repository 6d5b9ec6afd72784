package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Size;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.Selections;
import org.markertrial.impl.text.RandomizationWords;
import org.markertrial.impl.text.ScenarioWords;
import org.markertrial.impl.text.TimeWords;
import org.markertrial.impl.trial.DefaultTest;

/** Writes a size as a paragraph for a protocol. */
final class Protocol {
    private Protocol() {}

    /** {@code truePower} is the power that contradicts the method that was asked for, if it is contradicted. */
    static String paragraph(
            Preset preset,
            TrialModel scenario,
            Size.Row row,
            @Nullable Double truePower,
            LookTables looks,
            Optional<Selections> selections) {
        Description design = preset.description();
        boolean superiority = preset.errorControl().margin() == null;

        List<String> details = new ArrayList<>();
        if (row.nPositive() != null && row.nPositive() < row.n()) {
            details.add("about " + row.nPositive() + " of them marker-positive");
        }
        if (row.screened() > row.n()) {
            details.add(
                    (selections.isPresent() ? "from at most about " : "from about ") + row.screened() + " screened");
        }
        String aim =
                switch (row.claim()) {
                    case INTERACTION -> "to detect the interaction between treatment and marker";
                    case QUALITATIVE -> "to show that the treatment helps one marker group and harms the other";
                    case STRATEGY -> "to detect the difference between the two strategies";
                    case POSITIVE ->
                        design.testName().equals("per-group")
                                ? "to detect the effect in each marker group"
                                : "to show " + (superiority ? "benefit" : "non-inferiority")
                                        + " in marker-positive patients by "
                                        + (selections.isPresent() ? "the closed test" : "their own test");
                    case OVERALL ->
                        (superiority ? "to detect the effect" : "to show non-inferiority")
                                + " in all patients together";
                    default -> "to detect an effect of the treatment";
                };
        return "The trial uses a " + design.design() + ", as described by " + design.citation()
                + RandomizationWords.method(design.randomization())
                        .map(". Randomisation is "::concat)
                        .orElse("")
                + ". The null hypothesis is that "
                + design.hypothesis() + ". It will be tested by a " + design.test() + "."
                + (preset.errorControl().test().used()
                                && row.claim() != Claim.INTERACTION
                                && !preset.pipeline().permutes()
                        ? " " + DefaultTest.PROTOCOL
                        : "")
                + RandomizationWords.analysis(design.randomization(), scenario)
                        .map(" "::concat)
                        .orElse("") + " The calculation assumes "
                + new ScenarioWords(scenario).describe() + ". Randomising " + row.n() + " patients"
                + (details.isEmpty() ? "" : " (" + String.join(", ", details) + ")")
                + " gives a power of " + (row.method() == SizeOptions.Method.SIMULATION ? "about " : "")
                + Words.percent(row.targetPower()) + " " + aim + "."
                + (truePower == null
                        ? ""
                        : " That is a large-sample figure; the true power is about " + Words.percent(truePower) + ".")
                + (row.method() == SizeOptions.Method.MOMENTS
                        ? " The size was found from the mean and variance of the test statistic under these assumptions."
                        : "")
                + selections
                        .map(preset::conduct)
                        .orElseGet(() -> events(row, TimeWords.of(scenario)) + followUp(row, scenario))
                + preset.plannedLooks(scenario)
                        .map(planned -> new MonitoringProtocol(planned, looks, TimeWords.of(scenario)).sentences())
                        .orElse("")
                + (row.method() != SizeOptions.Method.SIMULATION
                        ? ""
                        : " The size was found by simulation"
                                + (row.nLow() == null
                                        ? "."
                                        : ", with a 95% Monte Carlo interval of " + row.nLow() + " to " + row.nHigh()
                                                + " patients."));
    }

    /** Said where it was solved for. */
    private static String followUp(Size.Row row, TrialModel scenario) {
        return row.followUp() == null || scenario.timeline().followUp() != null
                ? ""
                : " That is a follow-up of " + TimeWords.of(scenario).length(Words.number(row.followUp(), 3))
                        + " after accrual ends.";
    }

    private static String events(Size.Row row, TimeWords times) {
        if (row.events() == null) {
            return "";
        }
        boolean split = row.eventsPositive() != null && row.eventsPositive() < row.events();
        return " The analysis needs " + row.events() + " events"
                + (split ? ", " + row.eventsPositive() + " of them in marker-positive patients" : "")
                + (row.duration() == null
                        ? "."
                        : ", expected " + times.length("at time", Words.number(row.duration(), 3))
                                + " from the start of accrual.");
    }
}
