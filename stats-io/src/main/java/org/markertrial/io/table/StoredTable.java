package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** A table as part of an audit record: each column that a request names, as the user gave it. */
public final class StoredTable {
    private StoredTable() {}

    public static Map<String, Object> write(Table table, Map<String, Object> request) {
        Map<String, Map<String, Object>> columns = new LinkedHashMap<>();
        for (String name : Mapping.named(request)) {
            for (String input : table.find(name) != null ? List.of(name) : Term.inputs(name)) {
                Column column = table.get("data", input);
                columns.computeIfAbsent(column.name(), key -> write(column));
            }
        }
        return Trees.pairs("decimal_comma", table.origin().decimalComma(), "columns", List.copyOf(columns.values()));
    }

    private static Map<String, Object> write(Column column) {
        List<@Nullable Object> values = new ArrayList<>();
        List<Long> quoted = new ArrayList<>();
        for (double value : column.values()) {
            values.add(Double.isNaN(value) ? null : column.text() ? column.cell(value) : (Object) value);
            if (column.quoted().contains(value)) {
                quoted.add((long) values.size());
            }
        }
        Map<Double, String> labels = new TreeMap<>(column.text() ? Map.of() : column.labels());
        Map<String, Object> stored = Trees.pairs("name", column.name(), "text", column.text());
        stored.put("labelled", List.copyOf(labels.keySet()));
        stored.put("labels", List.copyOf(labels.values()));
        stored.put("values", values);
        if (!quoted.isEmpty()) {
            stored.put("quoted_rows", quoted);
        }
        return stored;
    }

    public static Table read(@Nullable Object tree) {
        Fields table = new Fields("table", tree);
        List<Column> columns = Trees.list(table.required("columns")).stream()
                .map(column -> read(new Fields("columns", column)))
                .toList();
        Table.Origin origin = new Table.Origin(false, true, table.flag("decimal_comma"), List.of());
        return new Table(columns, columns.stream().map(Column::name).toList(), origin);
    }

    private static Column read(Fields column) {
        String name = Fields.toText("name", column.required("name"));
        List<?> values = Trees.list(column.required("values"));
        if (column.flag("text")) {
            Set<Integer> quoted = new HashSet<>(column.integers("quoted_rows"));
            Column.Builder builder = new Column.Builder();
            for (int row = 0; row < values.size(); row++) {
                Object value = values.get(row);
                builder.add(value == null ? null : Fields.toText(name, value), quoted.contains(row + 1));
            }
            return builder.build(name);
        }
        List<Double> labelled = column.numbers("labelled");
        List<String> labels = column.texts("labels");
        Require.that(labelled.size() == labels.size(), "labels", "The stored column `" + name + "` has been edited.");
        Map<Double, String> byValue = new HashMap<>();
        IntStream.range(0, labels.size()).forEach(i -> byValue.put(labelled.get(i), labels.get(i)));
        double[] numbers = values.stream()
                .mapToDouble(value -> value == null ? Double.NaN : Fields.toNumber(name, value))
                .toArray();
        return Column.ofNumbers(name, numbers).withLabels(byValue);
    }
}
