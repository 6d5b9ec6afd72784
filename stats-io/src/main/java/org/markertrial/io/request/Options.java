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
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads the settings of each operation from a request. One plan may hold those of several operations. */
record Options(Fields fields) {
    static final int PLAN_FORMAT = 1;

    static Options of(Map<String, Object> request) {
        Fields fields = new Fields("plan", request);
        long version = fields.whole("format_version", PLAN_FORMAT);
        Require.value(
                version == PLAN_FORMAT,
                "format_version",
                (double) version,
                PLAN_FORMAT + "; a newer plan needs a newer markertrial");
        Require.that(
                !fields.has("randomization") || fields.choice("operation", Operation.class) == Operation.CHECK,
                "randomization",
                "`randomization` belongs inside `design`.");
        Require.that(
                !fields.has("hypothesis") || fields.choice("operation", Operation.class) == Operation.CHECK,
                "hypothesis",
                "`hypotheses` belong inside `design`.");
        return new Options(fields.allowing(
                "format_version",
                "operation",
                "design",
                "designs",
                "scenario",
                "monitoring",
                "n",
                "events",
                "events_positive",
                "n_positive",
                "cut",
                "per_trial",
                "randomization",
                "power",
                "method",
                "trials",
                "seed",
                "objective",
                "p_unguided",
                "p_treated",
                "prevalence",
                "unavailable",
                "alpha_positive",
                "columns",
                "benefit",
                "sensitivity",
                "specificity",
                "look",
                "measure",
                "conf_level",
                "rmst_time",
                "estimates",
                "interim",
                "effect",
                "claim",
                "results",
                "shared",
                "hypothesis",
                "selected",
                "design_names",
                "time_unit",
                "earlier_path",
                "earlier_parameters"));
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
        Fields cut = fields.section("cut").allowing("events", "events_positive", "time", "follow_up", "max_time");
        return new Cut(
                cut.optionalInteger("events"),
                cut.optionalInteger("events_positive"),
                cut.optionalNumber("time"),
                cut.optionalNumber("follow_up"),
                cut.optionalNumber("max_time"));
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
        SizeOptions usual = SizeOptions.defaults();
        List<Double> power = fields.has("power") ? fields.numbers("power") : fields.note("power", usual.power());
        return method(design).withPower(power).withClaim(fields.texts("claim"));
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
        OptimizeOptions usual = OptimizeOptions.defaults();
        return new OptimizeOptions(
                fields.choice("objective", usual.objective()),
                fields.optionalInteger("n"),
                fields.number("power", usual.power()),
                fields.bounds("p_unguided"),
                fields.bounds("p_treated"),
                fields.texts("claim"));
    }

    /** One comparison for each size, or else for each power. */
    List<CompareOptions> comparing() {
        CompareOptions usual = CompareOptions.defaults();
        CompareOptions base = usual.withTrials(fields.integer("trials", usual.trials()))
                .withSeed(seed(true))
                .withMethod(fields.choice("method", usual.method()))
                .withNames(fields.has("design_names") ? fields.texts("design_names") : List.of());
        if (fields.has("n")) {
            Require.that(!fields.has("power"), "n", "Give `n` or `power`, not both.");
            return Require.some("n", fields.integers("n"), Limits.POINTS).stream()
                    .map(base::withN)
                    .toList();
        }
        List<Double> powers = fields.has("power")
                ? fields.numbers("power")
                : fields.note("power", SizeOptions.defaults().power());
        return Require.some("power", powers, Limits.POINTS).stream()
                .map(base::withPower)
                .toList();
    }

    WorstCaseOptions worstCase() {
        return new WorstCaseOptions(
                fields.bounds("prevalence"), fields.number("unavailable", 0), fields.numbers("alpha_positive"));
    }

    /** A plan that says in its scenario which outcomes are good need not say so again. */
    AnalysisOptions analysis(Design design) {
        boolean adaptive = DesignType.adaptive(design).isPresent();
        return analysis(
                fields.choice("benefit", Scenarios.benefit(new Fields("scenario", Trees.map(fields.raw("scenario"))))),
                fields.has("look") && !adaptive ? Looks.read(fields.section("look"), design) : null,
                DesignType.of(design).resamples());
    }

    AnalysisOptions analysis(AnalysisOptions.Benefit benefit, @Nullable InterimLook look, boolean random) {
        return new AnalysisOptions(
                benefit,
                fields.number("sensitivity", 1),
                fields.number("specificity", 1),
                look,
                seed(random),
                fields.has("measure") ? fields.choice("measure", Analysis.Measure.class) : null,
                fields.optionalNumber("conf_level"),
                fields.optionalNumber("rmst_time"));
    }

    TrialSummary summary() {
        Require.that(
                !fields.has("results") && !fields.has("shared"),
                "results",
                "Only a graph is analysed from `results`. Give this design its `positive` and `negative` estimates.");
        Fields estimates =
                fields.section("estimates").allowing("scale", "positive", "negative", "overall", "conf_level", "n");
        return new TrialSummary(
                estimates.choice("scale", TrialSummary.Scale.HAZARD_RATIO),
                effect(estimates, "positive"),
                estimates.has("negative") ? effect(estimates, "negative") : null,
                estimates.has("overall") ? effect(estimates, "overall") : null,
                estimates.number("conf_level", 0.95),
                estimates.has("n") ? patients(estimates) : null);
    }

    private static ByMarker patients(Fields estimates) {
        Require.that(
                estimates.raw("n") instanceof Map,
                "n",
                "`n` must give each marker group's patients, under the names `positive` and `negative`.");
        return estimates.byMarker("n");
    }

    /** Named values, or an estimate and the two ends of its interval. */
    private static TrialSummary.Effect effect(Fields estimates, String group) {
        if (estimates.required(group) instanceof List<?> list && list.size() == 3) {
            List<Double> three = estimates.numbers(group);
            return TrialSummary.Effect.of(three.get(0), three.get(1), three.get(2));
        }
        return effect(estimates.section(group).allowing("estimate", "conf_low", "conf_high", "std_error"));
    }

    static TrialSummary.Effect effect(Fields effect) {
        return new TrialSummary.Effect(
                effect.number("estimate"),
                effect.optionalNumber("conf_low"),
                effect.optionalNumber("conf_high"),
                effect.optionalNumber("std_error"));
    }
}
