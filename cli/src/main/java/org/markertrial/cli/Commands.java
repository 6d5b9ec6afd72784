package org.markertrial.cli;

import java.util.List;
import java.util.stream.Stream;
import org.markertrial.io.request.Operation;

/** Lists the commands, with the flags of those that take a plan. */
final class Commands {
    private static final Flag<?> METHOD = Flag.text(
            "method",
            "auto|formula|moments|simulation",
            "How to find sizes and powers (default: auto, the formula unless it fails its check).");
    private static final Flag<?> TRIALS =
            Flag.text("trials", "T", "Trials behind a simulated figure (default: 10000).");
    private static final Flag<?> CLAIM = Flag.list(
            "claim",
            "NAME",
            "For a graph, the hypotheses that must all be rejected, or any, or every. For adaptive enrichment: positive, overall or any.");
    private static final Flag<?> BENEFIT =
            Flag.text("benefit", "higher|lower", "Which outcomes are good (default: higher, or longer).");
    private static final Flag<?> CONF_LEVEL =
            Flag.text("conf_level", "P", "The level of the intervals (default: that of the design's test).");

    private static final Flag<?> TIME_UNIT =
            Flag.text("time_unit", "UNIT", "What the data's times are in: day, week, month or year.");

    private static final List<Flag<?>> SIZE = List.of(
            Flag.list("n", "N", "Patients randomised; several give a curve."),
            Flag.list("events", "D", "Analyse at this many events."),
            Flag.list("events_positive", "D", "Analyse at this many events in marker-positive patients."),
            Flag.list("n_positive", "N", "A fixed number of marker-positive patients, by quota."),
            PlanCommand.CUT);

    private Commands() {}

    /** In the order of the help. */
    static List<Command> all() {
        return Stream.concat(planning().stream(), analysisAndChecks().stream()).toList();
    }

    private static List<Command> planning() {
        return List.of(
                PlanCommand.of(
                        Operation.COMPARE,
                        "Set designs side by side: the plan's `designs`, or all that apply.",
                        Flag.list("n", "N", "Compare power at this size."),
                        Flag.list("power", "P", "Compare sizes at this power (default: 0.8)."),
                        Flag.text(
                                "trials", "T", "Trials behind each false-positive rate (default: 10000; 0 for none)."),
                        METHOD),
                PlanCommand.of(
                        Operation.SIZE,
                        "Find the patients and events that a design needs.",
                        Flag.list("power", "P", "The power wanted (default: 0.8); several give a curve."),
                        METHOD,
                        TRIALS,
                        CLAIM),
                sized(
                        Operation.POWER,
                        "Compute the chance of each claim, which under a `prior` is its assurance.",
                        METHOD,
                        TRIALS),
                PlanCommand.of(
                        Operation.OPTIMIZE,
                        "Find the best allocation ratios, a graph's weights, or an interim look's timing and bars.",
                        Flag.text("n", "N", "The trial's size."),
                        Flag.text("power", "P", "The power to size for, or to keep (default: 0.8)."),
                        Flag.text("objective", "power|responders", "What to maximise (default: power)."),
                        Flag.list("p_unguided", "BOUND", "Lower and upper bound on the unguided share."),
                        Flag.list("p_treated", "BOUND", "Lower and upper bound on the treated share."),
                        CLAIM),
                sized(
                        Operation.SIMULATE,
                        "Simulate trials, and count their claims.",
                        TRIALS,
                        Flag.toggle(
                                "per_trial",
                                "Keep a row for each trial, look and claim; `--format csv` then prints those.")),
                sized(Operation.GENERATE, "Generate one trial's patients, as CSV."),
                PlanCommand.of(
                        Operation.WORST_CASE,
                        "Find the worst-case chance of a false claim in marker-negative patients, or in each band.",
                        Flag.list("prevalence", "BOUND", "The range of prevalence (default: 0,1)."),
                        Flag.text("unavailable", "SHARE", "The share of patients without a marker."),
                        Flag.list("alpha_positive", "LEVEL", "Levels to try in place of the design's.")),
                sized(Operation.BOUNDARIES, "Show the boundaries of a monitored design or a graph."));
    }

    private static Command sized(Operation operation, String description, Flag<?>... others) {
        return PlanCommand.of(
                operation,
                description,
                Stream.concat(SIZE.stream(), Stream.of(others)).toArray(Flag<?>[]::new));
    }

    private static List<Command> analysisAndChecks() {
        return List.of(
                PlanCommand.of(
                        Operation.ANALYZE,
                        "Analyse a trial's patients.",
                        BENEFIT,
                        CONF_LEVEL,
                        Flag.text(
                                "measure",
                                "SCALE",
                                "For a binary outcome: risk_difference (the default), risk_ratio or odds_ratio."),
                        Flag.text("rmst_time", "TIME", "The time up to which mean survival is taken."),
                        TIME_UNIT,
                        PlanCommand.DATA_CUT,
                        Flag.list(
                                "landmarks",
                                "TIME",
                                "The times at which survival rates are given (default: up to three round ones)."),
                        Flag.text("sensitivity", "P", "Correct estimates for the assay's sensitivity."),
                        Flag.text("specificity", "P", "Correct estimates for the assay's specificity."),
                        Flag.text(
                                "selected",
                                "OPTION",
                                "What an adaptive enrichment trial went on with: positive, overall, both or none (default: by its rule).")),
                PlanCommand.of(
                        Operation.ANALYZE_SUMMARY,
                        "Analyse the published subgroup `estimates` in a plan, or a graph's `results`.",
                        BENEFIT,
                        CONF_LEVEL),
                PlanCommand.of(
                        Operation.STATUS,
                        "Set a trial in progress against its plan, and date its looks, without reading the arms.",
                        TIME_UNIT,
                        PlanCommand.DATA_CUT,
                        Flag.text("conf_level", "P", "The level of the dates' intervals (default: 0.9).")),
                RecordCommands.conditionalPower(),
                PlanCommand.of(Operation.NEXT_ALLOCATION, "Find a two-stage trial's next ratios from its first stage."),
                RecordCommands.merge(),
                RecordCommands.replay(),
                ValidationCommands.validate(),
                ValidationCommands.calibrate());
    }
}
