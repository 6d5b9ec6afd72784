package org.markertrial.io.request;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** A scenario with some of its values varied. A scenario that varies nothing is a grid of one point. */
record Grid(List<String> varied, List<Point> points) {
    /** The rows of a prior, at all the points together. */
    private static final int MOST_ROWS = 100_000;

    private static final Pattern GROUPED = Pattern.compile("(.+)[._](positive|negative)");

    /** One scenario, and the values that make it. */
    record Point(Map<String, Object> values, Scenario scenario) {}

    static Grid read(Fields fields) {
        Scenario base = Scenarios.read(fields);
        Map<String, Object> tree = new LinkedHashMap<>(fields.resolved());
        Priors prior = fields.has("prior") ? Priors.read(fields) : null;
        if (!fields.has("vary")) {
            return new Grid(List.of(), List.of(new Point(Map.of(), prior == null ? base : under(prior, tree))));
        }
        Fields vary = fields.section("vary");
        Map<String, List<Double>> axes = new LinkedHashMap<>();
        vary.given().keySet().forEach(name -> axes.put(name, Require.some(name, vary.numbers(name), Limits.POINTS)));
        Require.that(!axes.isEmpty(), "vary", "The grid names no value to vary.");
        boolean together = fields.flag("vary_together");
        double count = axes.values().stream().mapToDouble(List::size).reduce(1, together ? Math::max : (a, b) -> a * b);
        Require.that(
                count <= Limits.POINTS,
                "vary",
                "The grid has " + Words.number(count) + " scenarios, but at most " + Limits.POINTS + " are allowed.");
        Require.that(
                !together || axes.values().stream().allMatch(axis -> axis.size() == count),
                "vary",
                "Values that vary together must be equally many.");
        if (prior != null) {
            axes.keySet()
                    .forEach(name -> Require.that(
                            prior.columns().keySet().stream().noneMatch(other -> overlap(name, other)),
                            "vary",
                            "`" + name + "` is in both the grid and the prior."));
            Require.that(
                    count * prior.weights().size() <= MOST_ROWS,
                    "vary",
                    "The grid's scenarios times the prior's rows make "
                            + Words.number(count * prior.weights().size()) + ", but at most " + MOST_ROWS
                            + " are allowed.");
        }
        List<Point> points = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Map<String, Object> values = new LinkedHashMap<>();
            Map<String, Object> changed = new LinkedHashMap<>(tree);
            int rest = index;
            for (Map.Entry<String, List<Double>> axis : axes.entrySet()) {
                double value = axis.getValue().get(rest % axis.getValue().size());
                rest = together ? rest : rest / axis.getValue().size();
                values.put(axis.getKey(), value);
                set(changed, axis.getKey(), value);
            }
            points.add(new Point(
                    values, prior == null ? Scenarios.read(new Fields("vary", changed)) : under(prior, changed)));
        }
        return new Grid(List.copyOf(axes.keySet()), points);
    }

    /** Whether two names are of the same value, or one of a group's part in the other. */
    private static boolean overlap(String name, String other) {
        return name.equals(other)
                || name.equals(GROUPED.matcher(other).replaceAll("$1"))
                || other.equals(GROUPED.matcher(name).replaceAll("$1"));
    }

    private static Scenario under(Priors prior, Map<String, Object> tree) {
        return prior.of(values -> {
            Map<String, Object> changed = new LinkedHashMap<>(tree);
            values.forEach((name, value) -> {
                set(changed, name, value);
                Require.that(
                        tree.containsKey(name) || !changed.containsKey(name) || Scenarios.allows(tree, name),
                        "prior",
                        "The scenario has no value `" + name
                                + "`. Name one of its arguments. Add \"_positive\" or \"_negative\" for one group's; with bands, a name is such as \"os_hazard_ratio_low\".");
            });
            return Scenarios.read(new Fields("prior", changed));
        });
    }

    /** Sets `prevalence`, or one group's value as in `treated_positive`. */
    private static void set(Map<String, Object> scenario, String name, double value) {
        Matcher grouped = GROUPED.matcher(name);
        if (grouped.matches() && scenario.get(grouped.group(1)) instanceof Map<?, ?> groups) {
            scenario.put(grouped.group(1), Trees.with(Trees.map(groups), grouped.group(2), value));
        } else if (!BandsReader.set(scenario, name, value)) {
            scenario.put(name, value);
        }
    }

    /** One point's result; in a real grid, a point at which the design cannot work gives a row that says why. */
    Map<String, Object> attempt(Supplier<Map<String, Object>> work) {
        try {
            return work.get();
        } catch (InvalidInputException unfit) {
            if (varied.isEmpty()) {
                throw unfit;
            }
            return Trees.pairs("rows", List.of(Trees.pairs("note", unfit.getMessage())));
        }
    }

    /** The points' rows in one long table, each led by the values that were varied. */
    Map<String, Object> combine(List<Map<String, Object>> results) {
        if (varied.isEmpty()) {
            return results.get(0);
        }
        Map<String, Object> first = results.stream()
                .filter(result -> result.containsKey("account"))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "scenario", new Row(results.get(0)).table("rows").get(0).text("note")));
        Set<String> columns =
                new LinkedHashSet<>(Trees.rows(first.get("rows")).get(0).keySet());
        columns.add("note");
        List<Map<String, Object>> rows = new ArrayList<>();

        Map<String, Object> warnings = new LinkedHashMap<>();
        for (int i = 0; i < results.size(); i++) {
            for (Map<String, Object> row : Trees.rows(results.get(i).get("rows"))) {
                Map<String, Object> led = new LinkedHashMap<>(points.get(i).values);
                columns.forEach(column -> led.putIfAbsent(column, row.get(column)));
                rows.add(led);
            }

            Trees.rows(Trees.map(results.get(i).get("account")).get("warnings"))
                    .forEach(warning -> warnings.putIfAbsent(String.valueOf(warning.get("code")), warning));
        }
        Map<String, Object> account = new LinkedHashMap<>(Trees.map(first.get("account")));
        String statement = Words.count(points.size(), "scenario") + ", varying " + Words.list(varied, "and") + ".";
        account.put("statements", List.of(statement));
        account.put("warnings", List.copyOf(warnings.values()));
        account.put("working", List.of());
        Map<String, Object> grid = Trees.pairs("kind", "grid", "of", first.get("kind"), "design", first.get("design"));
        grid.put("account", account);
        grid.put("varied", varied);
        grid.put("rows", rows);
        grid.put("bands", Results.stacked(results, "bands", i -> points.get(i).values));
        grid.put("selection", Results.stacked(results, "selection", i -> points.get(i).values));
        if (first.containsKey("sizes")) {
            grid.put("sizes", Results.stacked(results, "sizes", i -> points.get(i).values));
        }
        return grid;
    }
}
