package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** A table as part of an audit record: each column as the user gave it. */
public final class StoredTable {
    private StoredTable() {}

    public static Map<String, Object> write(Table table, Set<String> names) {
        List<Map<String, Object>> columns =
                names.stream().map(name -> write(table.get("data", name))).toList();
        return Trees.pairs("decimal_comma", table.decimalComma(), "columns", columns);
    }

    private static Map<String, Object> write(Column column) {
        List<@Nullable Object> values = new ArrayList<>();
        for (double value : column.values()) {
            values.add(column.text() ? column.display(value) : Double.isNaN(value) ? null : (Object) value);
        }
        Map<Double, String> labels = new TreeMap<>(column.text() ? Map.of() : column.labels());
        return Trees.pairs(
                "name",
                column.name(),
                "text",
                column.text(),
                "labelled",
                List.copyOf(labels.keySet()),
                "labels",
                List.copyOf(labels.values()),
                "values",
                values);
    }

    public static Table read(@Nullable Object tree) {
        Fields table = new Fields("table", tree);
        List<Column> columns = Trees.list(table.required("columns")).stream()
                .map(column -> read(new Fields("columns", column)))
                .toList();
        return new Table(columns, columns.stream().map(Column::name).toList(), table.flag("decimal_comma"), List.of());
    }

    private static Column read(Fields column) {
        String name = Fields.toText("name", column.required("name"));
        List<?> values = Trees.list(column.required("values"));
        if (column.flag("text")) {
            Column.Builder builder = new Column.Builder();
            values.forEach(value -> builder.add(value == null ? "" : Fields.toText(name, value)));
            return builder.build(name);
        }
        List<Double> labelled = column.numbers("labelled");
        List<String> labels = column.texts("labels");
        Require.that(labelled.size() == labels.size(), "labels", "The stored column `" + name + "` has been edited.");
        Map<Double, String> byValue = new HashMap<>();
        IntStream.range(0, labels.size()).forEach(i -> byValue.put(labelled.get(i), labels.get(i)));
        return new Column(
                name,
                values.stream()
                        .mapToDouble(value -> value == null ? Double.NaN : Fields.toNumber(name, value))
                        .toArray(),
                byValue,
                false);
    }
}
