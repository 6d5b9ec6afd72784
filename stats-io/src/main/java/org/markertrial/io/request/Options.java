package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Cut;
import org.markertrial.api.Limits;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Setting;
import org.markertrial.io.tree.Trees;

/** Reads the settings of each operation from a request. One plan may hold those of several operations. */
record Options(Fields fields) {
    static final int PLAN_FORMAT = 1;

    /** A plan's keys: those of the records of options, and those that are read in ways of their own. */
    static final List<String> KEYS = Stream.of(
                    List.of("format_version", "operation", "design", "designs", "scenario", "monitoring"),
                    Setting.keys(TrialSize.class),
                    Setting.keys(SizeOptions.class),
                    Setting.keys(OptimizeOptions.class),
                    Setting.keys(WorstCaseOptions.class),
                    Setting.keys(AnalysisOptions.class),
                    List.of("per_trial", "randomization", "test", "columns", "estimates", "interim", "effect"),
                    List.of("results", "shared", "hypothesis", "selected", "design_names", "resize"),
                    List.of("earlier_path", Parameters.EARLIER))
            .flatMap(List::stream)
            .distinct()
            .toList();

    static Options of(Map<String, Object> request) {
        Fields fields = new Fields("plan", request);
        long version = fields.whole("format_version", PLAN_FORMAT);
        String allowed = PLAN_FORMAT + "; a newer plan needs a newer markertrial";
        Require.value(version == PLAN_FORMAT, "format_version", (double) version, allowed);
        requireOnlyChecked(fields, "randomization", "`randomization` belongs inside `design`.");
        requireOnlyChecked(fields, "resize", "`resize` belongs inside the design's `monitoring`.");
        requireOnlyChecked(fields, "test", "`test` belongs inside `design`.");
        requireOnlyChecked(fields, "hypothesis", "`hypotheses` belong inside `design`.");
        return new Options(fields.allowing(KEYS));
    }

    /** A part of a design stands alone only to be checked. */
    private static void requireOnlyChecked(Fields plan, String key, String refusal) {
        Require.that(!plan.has(key) || plan.choice("operation", Operation.class) == Operation.CHECK, key, refusal);
    }

    Design design() {
        return fields.note("design", Designs.read(fields.required("design")));
    }

    List<Design> designs() {
        return fields.note(
                "designs",
                Trees.list(fields.raw("designs")).stream().map(Designs::read).toList());
    }

    /** The given seed, or a fresh one if the work is random. */
    long seed(boolean random) {
        return random ? fields.whole("seed", new SplittableRandom().nextInt(1, Integer.MAX_VALUE)) : 1;
    }

    /** Sizes in step; a single value serves them all. */
    List<TrialSize> sizes() {
        List<Integer> n = fields.integers("n");
        List<Integer> events = fields.integers("events");
        List<Integer> positive = fields.integers("events_positive");
        List<Integer> quota = fields.integers("n_positive");
        int count = Math.max(Math.max(1, quota.size()), Math.max(n.size(), Math.max(events.size(), positive.size())));
        Predicate<List<Integer>> inStep = values -> values.size() <= 1 || values.size() == count;
        Require.that(
                quota.size() <= 1 || Stream.of(n, events, positive, quota).allMatch(inStep),
                "n_positive",
                "`n_positive` must have one value, or as many as the other sizes.");
        Require.that(
                Stream.of(n, events, positive).allMatch(inStep),
                "events",
                "`n` and `events` must have the same number of values, or one of them a single value.");
        Cut cut = fields.has("cut") ? cut() : null;
        return IntStream.range(0, count)
                .mapToObj(i -> new TrialSize(at(n, i), at(events, i), at(positive, i), at(quota, i), cut))
                .toList();
    }

    Cut cut() {
        return MonitoringReader.cut(fields.section("cut"));
    }

    private static @Nullable Integer at(List<Integer> values, int index) {
        return values.isEmpty() ? null : values.get(Math.min(index, values.size() - 1));
    }

    TrialSize size() {
        List<TrialSize> sizes = sizes();
        Require.that(sizes.size() == 1, "n", "Give one size here, not " + sizes.size() + ".");
        return sizes.get(0);
    }

    boolean hasSize() {
        return fields.has("n") || fields.has("events") || fields.has("events_positive") || fields.has("cut");
    }

    SizeOptions sizing(Design design) {
        List<Double> powers = powers();
        return method(design).withPower(powers).withClaim(fields.texts("claim"));
    }

    private List<Double> powers() {
        List<Double> usual = SizeOptions.defaults().power();
        return fields.has("power") ? fields.numbers("power") : fields.note("power", usual);
    }

    PowerOptions powering(Design design) {
        SizeOptions method = method(design);
        return new PowerOptions(sizes(), method.method(), method.trials(), method.seed());
    }

    /** The method, with its trials and seed. A default method that only may simulate has a fixed seed, unless given one. */
    private SizeOptions method(Design design) {
        SizeOptions usual = SizeOptions.defaults();
        SizeOptions.Method method = fields.choice("method", usual.method());
        boolean auto = method == SizeOptions.Method.AUTO;
        boolean random = method == SizeOptions.Method.SIMULATION || (auto && DesignType.alwaysSimulated(design));
        return usual.withMethod(method)
                .withTrials(random || auto ? fields.integer("trials", usual.trials()) : usual.trials())
                .withSeed(seed(random || fields.has("seed")));
    }

    SimulationOptions simulation() {
        return new SimulationOptions(
                sizes(),
                fields.whole("trials", SimulationOptions.DEFAULT_TRIALS),
                seed(true),
                fields.has("per_trial") && fields.flag("per_trial"));
    }

    OptimizeOptions optimizing() {
        return Binder.like(OptimizeOptions.defaults()).read(fields);
    }

    /** One comparison for each size, or else for each power. */
    List<CompareOptions> comparing() {
        CompareOptions usual = CompareOptions.defaults();
        CompareOptions base = usual.withTrials(fields.integer("trials", usual.trials()))
                .withSeed(seed(true))
                .withMethod(fields.choice("method", usual.method()))
                .withNames(fields.texts("design_names"));
        if (fields.has("n")) {
            Require.that(!fields.has("power"), "n", "Give `n` or `power`, not both.");
            return Require.some("n", fields.integers("n"), Limits.POINTS).stream()
                    .map(base::withN)
                    .toList();
        }
        return Require.some("power", powers(), Limits.POINTS).stream()
                .map(base::withPower)
                .toList();
    }

    WorstCaseOptions worstCase() {
        return Binder.like(WorstCaseOptions.defaults()).read(fields);
    }

    /** A plan that says in its scenario which outcomes are good need not say so again. */
    AnalysisOptions analysis(Design design) {
        return analysis(
                fields.choice("benefit", Scenarios.benefit(new Fields("scenario", Trees.map(fields.raw("scenario"))))),
                Looks.read(fields, design),
                DesignType.of(design).resamples());
    }

    AnalysisOptions analysis(AnalysisOptions.Benefit benefit, @Nullable InterimLook look, boolean random) {
        return Binder.like(AnalysisOptions.defaults())
                .with("benefit", benefit)
                .with("look", look)
                .reading("seed", plan -> seed(random))
                .reading("data_cut", CalendarReader::dataCut)
                .read(fields);
    }

    /** A blinded view reads no more than it uses. */
    AnalysisOptions status(Design design) {
        return AnalysisOptions.defaults()
                .withLook(Looks.read(fields, design))
                .withDataCut(CalendarReader.dataCut(fields))
                .withConfLevel(fields.optionalNumber("conf_level"))
                .withTimeUnit(fields.has("time_unit") ? fields.choice("time_unit", Timeline.Unit.class) : null);
    }

    TrialSummary summary() {
        Require.that(
                !fields.has("results") && !fields.has("shared"),
                "results",
                "Only a graph is analysed from `results`. Give this design its `positive` and `negative` estimates.");
        return Binder.like(TrialSummary.of(TrialSummary.Scale.HAZARD_RATIO, TrialSummary.Effect.of(1, 1), null))
                .requiring("positive")
                .reading("n", estimates -> estimates.has("n") ? patients(estimates) : null)
                .readWhole(fields.section("estimates"));
    }

    private static ByMarker patients(Fields estimates) {
        Require.that(
                estimates.raw("n") instanceof Map,
                "n",
                "`n` must give each marker group's patients, under the names `positive` and `negative`.");
        return estimates.byMarker("n");
    }

    /** Named values, or an estimate and the two ends of its interval. */
    static TrialSummary.Effect effect(Fields estimates, String group) {
        if (estimates.required(group) instanceof List<?> list && list.size() == 3) {
            List<Double> three = estimates.numbers(group);
            return TrialSummary.Effect.of(three.get(0), three.get(1), three.get(2));
        }
        return Binder.of(TrialSummary.Effect.class).readWhole(estimates.section(group));
    }
}
