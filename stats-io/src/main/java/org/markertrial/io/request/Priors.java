package org.markertrial.io.request;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ScenarioPrior;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads a scenario's `prior`: a list of rows, or the same table by its columns. */
record Priors(Map<String, List<Double>> columns, List<Double> weights) {
    private static final String WEIGHT = "weight";

    static Priors read(Fields scenario) {
        Object given = scenario.required("prior");
        Fields table = new Fields("prior", given instanceof Map ? given : byColumn(Trees.list(given)));
        Map<String, List<Double>> read = new TreeMap<>();
        for (String name : table.given().keySet()) {
            int rows = Trees.list(table.raw(name)).size();
            Require.that(
                    rows >= 1 && rows <= Limits.PRIOR_ROWS,
                    "prior",
                    "The prior has " + rows + " rows of `" + name + "`, but can have from 1 to " + Limits.PRIOR_ROWS
                            + ".");
            read.put(name, table.numbers(name));
        }
        scenario.resolved().put("prior", table.resolved());
        int rows = read.values().stream().mapToInt(List::size).max().orElse(0);
        read.replaceAll((name, values) ->
                values.size() == 1 && !name.equals(WEIGHT) ? Collections.nCopies(rows, values.get(0)) : values);
        read.forEach((name, values) -> Require.that(
                values.size() == rows,
                "prior",
                "A prior's values must be equally many, one for each row, but "
                        + (name.equals(WEIGHT) ? "its weights are " : "`" + name + "` has ") + values.size()
                        + " and the longest has " + rows + "."));
        List<Double> weights = Objects.requireNonNullElse(read.remove(WEIGHT), Collections.nCopies(rows, 1.0));
        Require.that(!read.isEmpty(), "prior", "The prior names no value that is uncertain.");
        return new Priors(read, weights);
    }

    private static Map<String, Object> byColumn(List<?> rows) {
        Require.that(
                rows.size() <= Limits.PRIOR_ROWS,
                "prior",
                "The prior has " + rows.size() + " rows, but can have at most " + Limits.PRIOR_ROWS + ".");
        List<Map<String, Object>> each =
                rows.stream().map(row -> Fields.toMap("prior", row)).toList();
        Map<String, Object> columns = new LinkedHashMap<>();
        each.stream()
                .flatMap(row -> row.keySet().stream())
                .distinct()
                .forEach(name -> columns.put(
                        name,
                        IntStream.range(0, each.size())
                                .mapToObj(row -> {
                                    Require.that(
                                            each.get(row).get(name) != null,
                                            "prior",
                                            "Row " + (row + 1) + " of the prior has no `" + name
                                                    + "`. Every row needs the same values.");
                                    return each.get(row).get(name);
                                })
                                .toList()));
        return columns;
    }

    /** The prior, given what makes the scenario that has some values. Its centre has their means, which for ratios are geometric. */
    ScenarioPrior of(Function<Map<String, Double>, Scenario> scenario) {
        List<ScenarioPrior.Row> rows = IntStream.range(0, weights.size())
                .mapToObj(row -> {
                    Map<String, Double> values = values((name, column) -> column.get(row));
                    try {
                        return new ScenarioPrior.Row(scenario.apply(values), weights.get(row), values);
                    } catch (InvalidInputException unfit) {
                        throw new InvalidInputException(
                                unfit.argument(), "In row " + (row + 1) + " of the prior: " + unfit.getMessage());
                    }
                })
                .toList();
        double total = weights.stream().mapToDouble(Double::doubleValue).sum();
        Require.that(total > 0, "weights", "The `weights` of a prior are all 0.");
        return new ScenarioPrior(
                scenario.apply(values((name, column) -> mean(column, ScenarioPrior.isRatio(name), total))), rows);
    }

    /** It is taken about the first row, so that a value which does not vary is kept to its last digit. */
    private double mean(List<Double> column, boolean geometric, double total) {
        double first = column.get(0);
        double shift = IntStream.range(0, column.size())
                .mapToDouble(row -> weights.get(row)
                        / total
                        * (geometric ? StrictMath.log(column.get(row) / first) : column.get(row) - first))
                .sum();
        return geometric ? first * StrictMath.exp(shift) : first + shift;
    }

    private Map<String, Double> values(ToDoubleBiFunction<String, List<Double>> figure) {
        Map<String, Double> values = new TreeMap<>();
        columns.forEach((name, column) -> values.put(name, figure.applyAsDouble(name, column)));
        return values;
    }
}
