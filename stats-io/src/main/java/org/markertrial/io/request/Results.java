package org.markertrial.io.request;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.io.format.ResultFormat;
import org.markertrial.io.seal.Digest;
import org.markertrial.io.tree.Trees;

/** Adds to a result's tree what its request knows, and writes a generated trial. */
final class Results {
    private Results() {}

    /** Several comparisons as one, each row led by the power or size at which it was made. */
    static Map<String, Object> comparisons(List<CompareOptions> footings, IntFunction<Comparison> comparison) {
        List<Map<String, Object>> results = IntStream.range(0, footings.size())
                .mapToObj(comparison)
                .map(ResultFormat::tree)
                .toList();
        Map<String, Object> tree = results.get(0);
        if (footings.size() > 1) {
            IntFunction<Map<String, Object>> footing =
                    i -> Trees.pairs("target_power", footings.get(i).power());
            tree.put("rows", stacked(results, "rows", footing));
            tree.put("bands", stacked(results, "bands", footing));
            // The ranking under a prior is of one size or power.
            boolean ranked = Trees.rows(tree.get("right_claims")).size() > 1;
            tree.keySet().removeAll(List.of("right_claims", "in_doubt", "prior_chance", "break_even"));
            Map<String, Object> account = Trees.map(tree.get("account"));
            List<?> statements = Trees.list(account.get("statements"));
            account.put("statements", statements.subList(ranked ? 2 : 1, statements.size()));
        }
        return tree;
    }

    /** One table of several results, with each row led by the values that go with its result's place. */
    static List<Map<String, Object>> stacked(
            List<Map<String, Object>> results, String table, IntFunction<Map<String, Object>> lead) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int i = 0; i < results.size(); i++) {
            for (Map<String, Object> row : Trees.rows(results.get(i).get(table))) {
                Map<String, Object> led = new LinkedHashMap<>(lead.apply(i));
                led.putAll(row);
                rows.add(led);
            }
        }
        return rows;
    }

    /** A generated trial, with the name of each patient's level of each factor, and of the arm if the design names its {@code arms}. */
    static Map<String, Object> patients(GeneratedTrial trial, List<PrognosticFactor> factors, List<String> arms) {
        TrialData data = trial.data();
        BandData bands = trial.bands();
        Map<String, Variable> columns = new LinkedHashMap<>();
        if (bands == null || bands.outcomes().size() == 1) {
            add(columns, "", known(data), data.event());
        } else {
            for (BandData.Outcome each : bands.outcomes()) {
                add(
                        columns,
                        each.endpoint() + "_",
                        known(each.data()),
                        each.data().event());
            }
        }
        Variable marker = data.markers().get(0);
        add(columns, "", data.treatment(), marker, data.guided(), data.stage(), trial.entry());
        factors.forEach(factor -> Require.that(
                !columns.containsKey(factor.name()),
                "factors",
                "The generated trial has a column \"" + factor.name()
                        + "\" of its own, so give that factor another name."));
        List<Map<String, Object>> rows = Trees.lazyRows(data.size(), index -> {
            Map<String, Object> row = new LinkedHashMap<>();
            columns.forEach(
                    (name, column) -> row.put(name, Double.isNaN(column.get(index)) ? null : column.get(index)));
            if (bands != null && !Double.isNaN(marker.get(index))) {
                row.put(marker.name(), bands.bands().get((int) marker.get(index) - 1));
            }
            if (!arms.isEmpty()) {
                row.put(data.treatment().name(), arms.get((int)
                        Objects.requireNonNullElse(data.arm(), data.treatment()).get(index)));
            }
            for (int i = 0; i < factors.size(); i++) {
                row.put(factors.get(i).name(), factors.get(i).levels().get((int)
                        trial.factors().get(i).get(index)));
            }
            return row;
        });
        Map<String, Object> tree = Trees.pairs(
                "kind", "patients", "patients", (long) data.size(), "sha256", Digest.of(trial), "rows", rows);
        return trial.selected() == null ? tree : Trees.with(tree, "selected", Trees.plain(trial.selected()));
    }

    /** A response that is not known is missing. */
    private static Variable known(TrialData data) {
        return Variable.of(
                data.outcome().name(),
                data.size(),
                row -> data.weight(row) == 0 ? Double.NaN : data.outcome().get(row));
    }

    private static void add(Map<String, Variable> columns, String prefix, @Nullable Variable... some) {
        Stream.of(some).filter(Objects::nonNull).forEach(column -> columns.put(prefix + column.name(), column));
    }
}
