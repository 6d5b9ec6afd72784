package org.markertrial.io.tree;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.markertrial.api.internal.Words;

/** A result, or a row of one of its tables, as a figure or a view reads it. A number that is missing is NaN. */
public record Row(Map<String, Object> values) {
    public double number(String column) {
        return values.get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** Empty if it is missing. */
    public String text(String column) {
        Object value = values.get(column);
        return value == null ? "" : value instanceof Double number ? Words.number(number) : value.toString();
    }

    public boolean flag(String column) {
        return Boolean.TRUE.equals(values.get(column));
    }

    public boolean has(String column) {
        return !Trees.list(values.get(column)).isEmpty();
    }

    public List<Double> numbers(String column) {
        return Fields.toNumbers(column, Trees.list(values.get(column)));
    }

    public List<String> texts(String column) {
        return Trees.list(values.get(column)).stream().map(String::valueOf).toList();
    }

    public Row part(String name) {
        return new Row(Trees.map(values.get(name)));
    }

    public List<Row> table(String name) {
        return Trees.rows(values.get(name)).stream().map(Row::new).toList();
    }

    public static DoubleStream column(List<Row> rows, String... columns) {
        return Arrays.stream(columns).flatMapToDouble(column -> rows.stream().mapToDouble(row -> row.number(column)));
    }

    public static boolean varies(List<Row> rows, String column) {
        return rows.stream().map(row -> row.values.get(column)).distinct().count() > 1;
    }

    /** In the order in which each key first comes. */
    public static Map<String, List<Row>> grouped(List<Row> rows, Function<Row, String> key) {
        return rows.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    public static Map<String, List<Row>> grouped(List<Row> rows, String column) {
        return grouped(rows, row -> row.text(column));
    }

    public static Optional<Row> find(List<Row> rows, String column, String value) {
        return rows.stream().filter(row -> row.text(column).equals(value)).findFirst();
    }
}
