package org.markertrial.impl.graph.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.Assumptions;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.text.RandomizationWords;
import org.markertrial.impl.text.ScenarioWords;
import org.markertrial.impl.text.TimeWords;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Narrative;

/** Puts a graph's planned trial into words. */
record PlanWords(GraphPreset preset, PlannedTrial trial) {
    private TimeWords times() {
        return TimeWords.of(preset.scenario());
    }

    /** Such as "os events in all patients". */
    private String counted() {
        return preset.family().endpoints().get(0) + " events in "
                + preset.scenario()
                        .marker()
                        .names()
                        .describe(preset.pipeline().counted())
                        .replaceFirst("^patients in ", "");
    }

    /** When the analyses are held. */
    private String analyses() {
        List<Integer> all =
                IntStream.range(0, preset.family().analyses()).boxed().toList();
        String opening = all.size() == 1 ? "The analysis comes" : "The analyses come";
        if (!trial.calendar()) {
            return opening + " after "
                    + Words.list(
                            all.stream()
                                    .map(analysis -> String.valueOf(Math.round(trial.enrolled(analysis))))
                                    .toList(),
                            "and")
                    + " patients.";
        }
        List<String> dates = all.stream()
                .map(trial::time)
                .filter(Objects::nonNull)
                .map(time -> Words.number(time, 3))
                .toList();
        return opening + " after about "
                + Words.list(
                        all.stream()
                                .map(analysis -> String.valueOf(
                                        Solve.ceiling(Objects.requireNonNull(trial.events(analysis)) - 1e-4)))
                                .toList(),
                        "and")
                + " " + counted()
                + (dates.size() < all.size()
                        ? "."
                        : ", expected " + times().length("at time", Words.list(dates, "and"))
                                + " from the start of accrual.");
    }

    /** States the assumptions, and what times the analyses. */
    void advise(TrialSize size, Narrative narrative) {
        Assumptions.advise(preset.design(), trial.last(), size, () -> {}, narrative);
        if (trial.calendar() || preset.family().analyses() > 1) {
            narrative.say(analyses());
        }
        if (!trial.calendar() && !preset.scenario().timeline().equals(Timeline.COMPLETE)) {
            narrative.say("No endpoint that is tested is a time, so accrual and follow-up play no part.");
        }
    }

    private String tests() {
        Family family = preset.family();
        return Words.list(
                family.tested()
                        .mapToObj(endpoint -> family.endpoints().get(endpoint) + " by "
                                + switch (trial.endpoint(endpoint).kind()) {
                                    case SURVIVAL -> "the log-rank test";
                                    case BINARY -> "the score (Cochran-Mantel-Haenszel) test";
                                    case NORMAL -> "the t test";
                                })
                        .toList(),
                "and");
    }

    /** A paragraph for the protocol. */
    String protocol(Goal goal, Size.Row row, Chances chances) {
        Description design = preset.words().description();
        List<String> sentences = new ArrayList<>();
        sentences.add("The trial uses a " + design.design() + ", as described by " + design.citation()
                + RandomizationWords.method(design.randomization())
                        .map(". Randomisation is "::concat)
                        .orElse("") + ".");
        sentences.add("The null hypotheses are that " + design.hypothesis() + ".");
        sentences.add("They will be tested by a " + design.test() + ": " + tests()
                + (preset.family().pooled() ? ", not stratified by band." : ", stratified by band."));
        if (preset.family()
                .hypotheses()
                .anyMatch(each -> preset.family().test(each).used())) {
            sentences.add(DefaultTest.PROTOCOL);
        }
        if (preset.family().hypotheses().anyMatch(preset.family()::includesUnknown)) {
            sentences.add("Patients without a marker result take part in the tests of all patients.");
        }
        RandomizationWords.analysis(design.randomization(), preset.scenario()).ifPresent(sentences::add);
        sentences.addAll(preset.words().rules());
        sentences.add("The calculation assumes " + new ScenarioWords(preset.scenario()).describe() + ".");
        boolean simulated = row.method() == SizeOptions.Method.SIMULATION;
        double treated = preset.design().pTreated();
        sentences.add("Randomising " + row.n() + " patients"
                + (treated == 0.5 ? "" : ", " + Words.percent(treated) + " of them to the treatment,")
                + " gives a power of about " + Words.percent(row.targetPower()) + " to reject " + goal.words() + ".");
        if (trial.calendar() || preset.family().analyses() > 1) {
            sentences.add(analyses());
        }
        if (preset.family().analyses() > 1) {
            sentences.add("Boundaries will be recomputed at the information that each analysis really has.");
        }
        sentences.add("Under these assumptions, the chance that a claim covers each band is "
                + Words.list(
                        chances.bands(null).stream()
                                .map(band -> Words.percent(band.probability()) + " for \"" + band.band() + "\" on "
                                        + band.endpoint() + (band.benefits() ? "" : " (where it has no benefit)"))
                                .toList(),
                        "and")
                + ".");
        sentences.add(
                !simulated
                        ? "The size is a large-sample figure."
                        : "The size was found by simulation"
                                + (row.nLow() == null
                                        ? "."
                                        : ", with a 95% Monte Carlo interval of " + row.nLow() + " to " + row.nHigh()
                                                + " patients."));
        return String.join(" ", sentences).replace('`', '"');
    }
}
