package org.markertrial.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.request.Requests;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.tree.Yaml;

/**
 * A published example, kept in a YAML resource: a plan as users write it, and the places of the printed figures in its
 * result. Each of the {@code figures}, under its name, has these keys, or else takes them from its example.
 *
 * <ul>
 *   <li>{@code printed}, in quotation marks, {@code setting} and {@code row} (1 by default) are what the report shows.
 *   <li>{@code plan} is run on the CSV text in {@code data} or, with {@code prostate}, on the user's copy of that trial.
 *   <li>{@code then} is a plan that goes on from that plan's interim analysis, and whose result is read instead.
 *   <li>{@code in} names a table of the result ({@code rows} by default), and {@code where} gives cells that a row must
 *       have. The figure is in the {@code column} of the first such row.
 *   <li>{@code over} is a second plan, for a figure that is the ratio of two results.
 *   <li>{@code plus} is a second plan, for a figure that is the sum of two results.
 *   <li>{@code derived} names a rule of {@link DerivedFigures}, for a figure that no result holds as it is printed.
 *   <li>{@code their_trials} are those that the source simulated, for the rule {@code simulated}.
 *   <li>{@code level} has the keys of another figure, which the rule {@code at_level} takes as the design's alpha.
 * </ul>
 *
 * @param results those of the plans that have been run, which a resource's examples share
 */
record WorkedExample(Map<String, Object> keys, Bench bench, Map<Object, Map<String, Object>> results) {
    static List<WorkedExample> load(String table, Bench bench) {
        Map<String, Object> file = Yaml.read(TextFiles.resource(WorkedExample.class, table + ".yaml"), table);
        WorkedExample defaults = new WorkedExample(Map.of("row", 1L, "in", "rows"), bench, new HashMap<>());
        return Trees.rows(file.get("examples")).stream().map(defaults::with).toList();
    }

    /** Every figure of a resource. They take little time, so they count as the last of a paper's progress. */
    static List<Figure> recompute(String table, Bench bench) {
        List<Figure> figures = new ArrayList<>();
        for (WorkedExample example : load(table, bench.step(99, 100))) {
            example.map("figures")
                    .forEach((name, own) ->
                            figures.add(example.with(Trees.map(own)).figure(table, name)));
        }
        return figures;
    }

    private Figure figure(String table, String name) {
        return new Figure(table, Integer.parseInt(text("row")), name, text("setting"), text("printed"), value());
    }

    private Figure.@Nullable Value value() {
        if (keys.containsKey("prostate") && bench.prostate() == null) {
            return null;
        }
        return keys.containsKey("derived") ? DerivedFigures.value(text("derived"), this) : Figure.Value.exact(number());
    }

    /** With some keys added or replaced. */
    WorkedExample with(Map<String, Object> own) {
        Map<String, Object> merged = new HashMap<>(keys);
        merged.putAll(own);
        return new WorkedExample(merged, bench, results);
    }

    WorkedExample withPlan(Map<String, Object> plan) {
        return with(Map.of("plan", plan));
    }

    Map<String, Object> map(String key) {
        return Trees.map(keys.get(key));
    }

    private String text(String key) {
        return Objects.requireNonNull(keys.get(key), key).toString();
    }

    Map<String, Object> result() {
        Map<String, Object> first = run(map("plan"));
        if (!keys.containsKey("then")) {
            return first;
        }
        return run(Trees.with(Trees.with(map("then"), "design", first.get("design")), "interim", first.get("interim")));
    }

    private Map<String, Object> run(Map<String, Object> plan) {
        return results.computeIfAbsent(Arrays.asList(plan, keys.get("data")), request -> {
            Table data = keys.containsKey("data") ? PrintedRow.parse(text("data"), "data") : bench.prostate();
            return new Requests(bench.engine())
                    .run(plan, data, bench.execution())
                    .result();
        });
    }

    /** The rows that {@code in} and {@code where} name. */
    List<Map<String, Object>> rows() {
        return Trees.rows(result().get(text("in"))).stream()
                .filter(row -> row.entrySet().containsAll(map("where").entrySet()))
                .toList();
    }

    /** The number in a column of the first of those rows. */
    double cell(String column) {
        return number(rows().get(0), column);
    }

    /** The number in the {@code column}, divided by that of any plan {@code over}, or added to that of {@code plus}. */
    double number() {
        String column = text("column");
        if (keys.containsKey("over")) {
            return cell(column) / withPlan(map("over")).cell(column);
        }
        return keys.containsKey("plus") ? cell(column) + withPlan(map("plus")).cell(column) : cell(column);
    }

    static double number(Map<String, Object> row, String column) {
        return ((Number) Objects.requireNonNull(row.get(column), column)).doubleValue();
    }
}
