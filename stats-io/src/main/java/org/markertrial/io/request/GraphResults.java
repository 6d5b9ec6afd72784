package org.markertrial.io.request;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Interim;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads what a trial with a graph has shown and where it stands. */
final class GraphResults {
    private GraphResults() {}

    /** The plan's `results`, with the scale and level that its `estimates` state. */
    static GraphSummary published(Fields plan, Function<String, AnalysisOptions.Benefit> benefitOf) {
        Fields estimates = plan.has("estimates") ? plan.section("estimates") : new Fields("estimates", Map.of());
        Require.that(
                plan.has("results")
                        && Stream.of("positive", "negative", "overall").noneMatch(estimates::has),
                "results",
                "A graph is analysed from `results`, with a row for each hypothesis and look, and not from `positive`, `negative` or `overall`.");
        Require.that(!estimates.has("n"), "n", "For a graph, `n` is a column of `results`.");
        estimates.allowing("scale", "conf_level");
        TrialSummary.Scale scale = estimates.choice("scale", TrialSummary.Scale.HAZARD_RATIO);
        plan.resolved().put("estimates", estimates.resolved());
        return new GraphSummary(
                rows(plan, "results", row -> result(row, scale, benefitOf)),
                rows(plan, "shared", GraphResults::shared),
                List.of(),
                estimates.number("conf_level", 0.95));
    }

    private static <T> List<T> rows(Fields from, String key, Function<Fields, T> reader) {
        List<Fields> rows = Trees.list(from.raw(key)).stream()
                .map(row -> new Fields(key, row))
                .toList();
        List<T> read = rows.stream().map(reader).toList();
        if (!rows.isEmpty()) {
            // Every row gets every column, so that they make a table.
            Set<String> columns = new LinkedHashSet<>();
            rows.forEach(row -> columns.addAll(row.resolved().keySet()));
            rows.forEach(row -> columns.forEach(column -> row.resolved().putIfAbsent(column, null)));
            from.resolved().put(key, rows.stream().map(Fields::resolved).toList());
        }
        return read;
    }

    private static String word(Fields row, String key) {
        row.required(key);
        return Objects.requireNonNull(row.text(key));
    }

    private static GraphSummary.Result result(
            Fields row, TrialSummary.Scale scale, Function<String, AnalysisOptions.Benefit> benefitOf) {
        row.allowing(
                "hypothesis",
                "look",
                "events",
                "p_value",
                "spending_time",
                "estimate",
                "conf_low",
                "conf_high",
                "std_error",
                "scale",
                "benefit",
                "n");
        String hypothesis = word(row, "hypothesis");
        boolean estimated =
                Stream.of("estimate", "conf_low", "conf_high", "std_error").anyMatch(row::has);
        return new GraphSummary.Result(
                hypothesis,
                row.optionalInteger("look"),
                row.optionalNumber("events"),
                row.optionalNumber("p_value"),
                row.optionalNumber("spending_time"),
                estimated ? Binder.of(TrialSummary.Effect.class).read(row) : null,
                row.choice("scale", scale),
                row.choice("benefit", benefitOf.apply(hypothesis)),
                row.optionalNumber("n"));
    }

    private static GraphSummary.Shared shared(Fields row) {
        return Binder.like(new GraphSummary.Shared("", "", 1, 0))
                .requiring("hypothesis", "other", "events")
                .readWhole(row);
    }

    private static GraphSummary.BandResult band(Fields row) {
        return Binder.like(new GraphSummary.BandResult("", "", 1, 1, 0, null))
                .requiring("endpoint", "band", "p_value", "information")
                .readWhole(row);
    }

    static InterimLook look(Fields look, Function<String, AnalysisOptions.Benefit> benefitOf) {
        look.allowing(
                "analysis",
                "first",
                "planned",
                "last",
                "earlier",
                "shared",
                "bands",
                "decided",
                "units",
                "measures",
                "overruled",
                "time",
                "n",
                "accrual_rate",
                "at_risk",
                "variances",
                "planned_variances",
                "course",
                "resized");
        Integer analysis = look.optionalInteger("analysis");
        if (look.has("first") && look.flag("first")) {
            Require.that(
                    analysis == null || analysis == 1,
                    "first",
                    "`first` says that this is analysis 1, but `analysis` is " + analysis + ".");
            analysis = 1;
        }
        Require.that(
                look.raw("planned") instanceof Map
                        || Trees.list(look.raw("planned")).isEmpty(),
                "planned",
                "For a graph, `planned` has each hypothesis's final events under its name.");
        return Looks.completed(
                InterimLook.of(Looks.byName(look, "planned"))
                        .withAnalysis(analysis)
                        .withMeasures(Looks.byName(
                                look, "measures", (named, name) -> named.choice(name, Analysis.Measure.class)))
                        .withEarlier(new GraphSummary(
                                rows(look, "earlier", row -> result(row, TrialSummary.Scale.HAZARD_RATIO, benefitOf)),
                                rows(look, "shared", GraphResults::shared),
                                rows(look, "bands", GraphResults::band),
                                GraphSummary.NONE.confLevel())),
                look);
    }

    /** What a request for a conditional power holds of the look. */
    static Interim interim(Fields interim) {
        interim.allowing("next_look", "scales", "statistics", "reachable");
        Require.that(
                interim.has("scales"),
                "analysis",
                "That analysis comes from a release that gave a graph no conditional power. Analyse the look again.");
        return new Interim(
                look(interim.section("next_look"), hypothesis -> AnalysisOptions.Benefit.HIGHER),
                rows(interim, "scales", GraphResults::scale),
                Looks.statistics(interim),
                Looks.byName(interim, "reachable"));
    }

    private static Interim.Scale scale(Fields row) {
        row.allowing("endpoint", "measure", "benefit");
        return new Interim.Scale(
                word(row, "endpoint"),
                row.choice("measure", Analysis.Measure.class),
                row.choice("benefit", AnalysisOptions.Benefit.class));
    }
}
