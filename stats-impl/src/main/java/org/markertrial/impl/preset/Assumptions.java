package org.markertrial.impl.preset;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Cut;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.BinaryThresholdScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.NormalThresholdScenario;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.monitoring.MonitoringWords;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.CutRule;
import org.markertrial.impl.trial.Narrative;

/** Puts a scenario into words, and warns of what it implies for any design. */
public final class Assumptions {
    /** The most levels of a factor that are named one by one. */
    private static final int LISTED = 6;

    private Assumptions() {}

    /** States the assumptions of a planned trial; {@code size} is null if the trial is analysed at a calendar time. */
    public static void advise(Preset preset, AsymptoticModel model, @Nullable TrialSize size, Narrative narrative) {
        advise(
                preset.design(),
                model,
                size,
                () -> {
                    preset.power().advise(model, narrative);
                    preset.plannedLooks(model.population().scenario())
                            .ifPresent(looks -> narrative.say(MonitoringWords.spending(looks.monitoring())));
                },
                narrative);
    }

    /** The same for any design. {@code own} says what is particular to it. */
    public static void advise(
            Design design, AsymptoticModel model, @Nullable TrialSize size, Runnable own, Narrative narrative) {
        Scenario scenario = model.population().scenario();
        narrative.say("Assumed: " + describe(scenario, timedByFollowUp(model, size)) + ".");
        RandomizationWords.analysis(design.randomization(), scenario).ifPresent(narrative::say);
        if (size != null && size.nPositive() != null) {
            narrative.say(
                    "A quota fixes the number of marker-positive patients. Screening goes on until both groups are full.");
        }
        own.run();
        boolean ownCut = size != null && CutRule.of(size).isPresent();
        if (size != null && size.cut() != null) {
            narrative.say(describe(size.cut(), scenario));
        }
        if (model.enrolled(Cells.ALL) < model.n() - 1) {
            narrative.say("Only about " + Math.round(model.enrolled(Cells.ALL)) + " of the " + Math.round(model.n())
                    + " patients are expected to enter before the analysis.");
        }
        if (ownCut
                && size != null
                && size.n() == null
                && SurvivalAsymptotics.fixedPatients(model.population()).isEmpty()) {
            narrative.say(
                    "`n` is the number of patients expected to give these events. A trial that could not reach them with those patients enrols more, until it can.");
        }
        if (scenario.endpoint() == Endpoint.SURVIVAL
                && !ownCut
                && SurvivalAsymptotics.timeline(scenario).followUp() == null) {
            narrative.warn(
                    Notice.Code.COMPLETE_FOLLOW_UP,
                    "With no `follow_up`, every patient is followed until the event or a cure, so the number of patients is the least"
                            + " that could give these events. Give `follow_up`, or analyse at a number of `events`.");
        }
    }

    /** A trial with a cut of its own uses the scenario's follow-up only to find its patients. */
    private static boolean timedByFollowUp(AsymptoticModel model, @Nullable TrialSize size) {
        return size == null
                || CutRule.of(size).isEmpty()
                || (size.n() == null
                        && SurvivalAsymptotics.fixedPatients(model.population()).isEmpty());
    }

    private static String describe(Cut cut, Scenario scenario) {
        TimeWords times = TimeWords.of(scenario);
        List<String> conditions = new ArrayList<>();
        if (cut.events() != null) {
            conditions.add(Words.count(cut.events(), "event"));
        }
        if (cut.eventsPositive() != null) {
            conditions.add(Words.count(cut.eventsPositive(), "event") + " in marker-positive patients");
        }
        if (cut.time() != null) {
            conditions.add(times.length("a time of", Words.number(cut.time())) + " from the start of accrual");
        }
        if (cut.followUp() != null) {
            conditions.add(times.length("a time of", Words.number(cut.followUp())) + " from the end of accrual");
        }
        String unreached = cut.events() == null && cut.eventsPositive() == null
                ? "."
                : ". With no `max_time`, a trial that never gets those events makes no claim.";
        return "The final analysis waits for " + Words.list(conditions, "and")
                + (cut.maxTime() == null
                        ? unreached
                        : ", but comes no later than " + times.length("a time of", Words.number(cut.maxTime()))
                                + " from the start.")
                + (SurvivalAsymptotics.timeline(scenario).followUp() == null
                        ? ""
                        : " The scenario's `follow_up` does not time it.");
    }

    /** Whether the assay is perfect and each group's hazard ratio constant, as the formulas take them to be. */
    public static boolean textbook(Scenario scenario) {
        if (!(scenario instanceof MarkerScenario marker)) {
            return true;
        }
        return marker.assay().sensitivity() == 1
                && marker.assay().specificity() == 1
                && !(scenario instanceof SurvivalScenario survival
                        && (Set.copyOf(survival.hazardRatio().positive()).size() > 1
                                || Set.copyOf(survival.hazardRatio().negative()).size() > 1));
    }

    /** Warns of what a method that the user chose leaves out. */
    public static void qualifyMethod(Preset preset, Scenario scenario, SizeOptions.Method method, Narrative narrative) {
        preset.power()
                .adaptation()
                .ifPresent(part -> narrative.warn(
                        Notice.Code.ADAPTATION_IGNORED,
                        "This method leaves out " + part + ". `method` = \"simulation\" includes them."));
        if (method == SizeOptions.Method.FORMULA && scenario instanceof SurvivalScenario && !textbook(scenario)) {
            narrative.warn(
                    Notice.Code.NON_PROPORTIONAL_HAZARDS,
                    "Hazards are not proportional within the groups that the trial sees, so the formula is approximate. `method` = \"moments\" allows for that.");
        }
    }

    /** A list of phrases, to follow "assuming". */
    public static String describe(Scenario scenario) {
        return describe(scenario, true);
    }

    private static String describe(Scenario scenario, boolean withFollowUp) {
        List<String> parts = new ArrayList<>();
        TimeWords times = TimeWords.of(scenario);
        if (scenario instanceof MarkerScenario marker) {
            parts.add("a marker prevalence of " + Words.percent(marker.prevalence()));
        }
        if (scenario instanceof BandsScenario banded) {
            parts.addAll(new BandAssumptions(banded).parts());
        } else if (scenario instanceof BinaryScenario binary) {
            parts.add("control response rates of " + groups(binary.control()));
            parts.add("treated response rates of " + groups(binary.treated()));
        } else if (scenario instanceof NormalScenario normal) {
            parts.add("mean differences of " + groups(normal.effect()));
            parts.add("control means of " + groups(normal.control()));
            parts.add("a standard deviation of " + Words.number(normal.sd()));
        } else if (scenario instanceof SurvivalScenario survival) {
            parts.add("hazard ratios of " + groups(survival.hazardRatio(), UnaryOperator.identity()));
            parts.add(
                    survival.controlMedian() != null
                            ? "control median survival of " + groups(survival.controlMedian(), times::length)
                            : "control hazards of "
                                    + groups(Objects.requireNonNull(survival.controlHazard()), times::rate));
            if (!survival.hazardBreaks().isEmpty()) {
                parts.add("hazards that change at " + times.length(series(survival.hazardBreaks())));
            }
        } else if (scenario instanceof ThresholdScenario survival) {
            describe(survival, times, parts);
        } else {
            describeResponse((ContinuousScenario) scenario, parts);
        }
        if (TimeWords.timed(scenario)) {
            Timeline timeline = SurvivalAsymptotics.timeline(scenario);
            describe(withFollowUp ? timeline : timeline.withFollowUp(null), times, parts);
        }
        if (scenario instanceof MarkerScenario marker) {
            describe(marker.assay(), parts);
        }
        if (scenario.benefit() == AnalysisOptions.Benefit.LOWER && !(scenario instanceof BandsScenario)) {
            parts.add("that " + lowerIsBenefit(scenario.endpoint()));
        }
        scenario.factors().forEach(factor -> parts.add(describe(factor, scenario.endpoint())));
        return String.join("; ", parts);
    }

    static String lowerIsBenefit(Endpoint endpoint) {
        return switch (endpoint) {
                    case BINARY -> "a lower rate";
                    case NORMAL -> "a lower outcome";
                    case SURVIVAL -> "a shorter time to the event";
                }
                + " is benefit";
    }

    /** {@code effect} is such as "a hazard ratio", and {@code none} is its value below the cut-off. */
    private static String shaped(
            ContinuousScenario scenario, String effect, String none, String whole, String gradually) {
        String cutoff = "percentile " + Words.number(100 * scenario.cutoff()) + " of the marker";
        return scenario.shape() == ThresholdScenario.Shape.STEP
                ? effect + " of " + whole + " above " + cutoff + ", and "
                        + (scenario.endpoint() == Endpoint.BINARY ? none : "none") + " below it"
                : effect + " that moves " + gradually + " from " + none + " at " + cutoff + " to " + whole
                        + " at its top";
    }

    private static void describeResponse(ContinuousScenario scenario, List<String> parts) {
        String across = " from the bottom of the marker to its top";
        if (scenario instanceof BinaryThresholdScenario binary) {
            parts.add("a control response rate of " + Words.number(binary.control()));
            parts.add(shaped(
                    scenario,
                    "a treated rate",
                    Words.number(binary.control()),
                    Words.number(binary.treated()),
                    "linearly in its log odds"));
            if (binary.prognosticRatio() != 1) {
                parts.add("a prognostic odds ratio of " + Words.number(binary.prognosticRatio()) + across);
            }
        } else if (scenario instanceof NormalThresholdScenario normal) {
            parts.add(shaped(scenario, "a mean difference", "0", Words.number(normal.effect()), "linearly"));
            parts.add("a control mean of " + Words.number(normal.control()));
            parts.add("a standard deviation of " + Words.number(normal.sd()));
            if (normal.markerSlope() != 0) {
                parts.add("a change of " + Words.number(normal.markerSlope()) + " in the mean" + across);
            }
        }
    }

    private static void describe(ThresholdScenario scenario, TimeWords times, List<String> parts) {
        parts.add(shaped(scenario, "a hazard ratio", "1", Words.number(scenario.hazardRatio()), "log-linearly"));
        parts.add(
                scenario.controlMedian() != null
                        ? "control median survival of " + times.length(Words.number(scenario.controlMedian()))
                        : "a control hazard of "
                                + times.rate(Words.number(Objects.requireNonNull(scenario.controlHazard()))));
        if (scenario.prognosticRatio() != 1) {
            parts.add("a prognostic hazard ratio of " + Words.number(scenario.prognosticRatio())
                    + " from the bottom of the marker to its top");
        }
    }

    private static void describe(Timeline timeline, TimeWords times, List<String> parts) {
        if (!timeline.accrualRate().isEmpty()) {
            parts.add("screening of " + series(timeline.accrualRate()) + " patients per "
                    + times.unit().orElse("unit of time")
                    + (timeline.accrualBreaks().isEmpty()
                            ? ""
                            : ", changing at " + times.length(series(timeline.accrualBreaks()))));
        }
        if (timeline.accrualTime() != null) {
            parts.add((timeline.accrualRate().isEmpty() ? "uniform " : "") + "accrual over "
                    + times.length("a time of", Words.number(timeline.accrualTime())));
        }
        if (timeline.followUp() != null) {
            parts.add("further follow-up of " + times.length(Words.number(timeline.followUp())));
        }
        if (timeline.dropout() > 0) {
            parts.add("a dropout hazard of " + times.rate(Words.number(timeline.dropout())));
        }
        if (timeline.annualDropout() > 0) {
            parts.add("dropout of " + Words.percent(timeline.annualDropout()) + " a year");
        }
        if (timeline.censoredShare() > 0) {
            parts.add("dropout of " + Words.percent(timeline.censoredShare()) + " before the event");
        }
    }

    private static String describe(PrognosticFactor factor, Endpoint endpoint) {
        String scale =
                switch (endpoint) {
                    case BINARY -> "odds multiplied by ";
                    case NORMAL -> "mean shifted by ";
                    case SURVIVAL -> "hazard multiplied by ";
                };
        if (factor.levels().size() > LISTED) {
            return "a factor " + factor.name() + " with " + factor.levels().size() + " levels"
                    + (factor.effect().isEmpty()
                            ? ""
                            : " (" + scale + Words.number(Collections.min(factor.effect())) + " to "
                                    + Words.number(Collections.max(factor.effect())) + ")");
        }
        return "a factor " + factor.name() + " that is "
                + Words.list(
                        IntStream.range(0, factor.levels().size())
                                .mapToObj(level -> factor.levels().get(level) + " in "
                                        + Words.percent(factor.shares().get(level))
                                        + (factor.effect().isEmpty()
                                                ? ""
                                                : " (" + scale
                                                        + Words.number(
                                                                factor.effect().get(level)) + ")"))
                                .toList(),
                        "and");
    }

    private static void describe(Assay assay, List<String> parts) {
        if (assay.sensitivity() < 1 || assay.specificity() < 1) {
            parts.add("an assay with sensitivity " + Words.percent(assay.sensitivity()) + " and specificity "
                    + Words.percent(assay.specificity()));
        }
        if (assay.unavailable() > 0) {
            parts.add("no marker result in " + Words.percent(assay.unavailable()));
        }
    }

    private static String groups(ByMarker values) {
        return groups(values, UnaryOperator.identity());
    }

    private static String groups(ByMarker values, UnaryOperator<String> withUnit) {
        return groups(SeriesByMarker.of(values.positive(), values.negative()), withUnit);
    }

    private static String groups(SeriesByMarker values, UnaryOperator<String> withUnit) {
        String positive = withUnit.apply(series(values.positive()));
        return values.positive().equals(values.negative())
                ? positive + " in both groups"
                : positive + " in positives and " + withUnit.apply(series(values.negative())) + " in negatives";
    }

    static String series(List<Double> values) {
        return values.stream().map(Words::number).collect(Collectors.joining(" then "));
    }
}
