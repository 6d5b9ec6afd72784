package org.markertrial.bridge;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.tree.Trees;

/** A tree as three arrays that R can read back: an outline, and the numbers and the texts in the outline's order. */
final class Flat {
    /** Stands for a missing text, which a String[] cannot carry to every engine. */
    private static final String MISSING = "\u0001";

    /** The lists of settings whose items R knows by name. */
    private static final Set<String> NAMED = Set.of("hypotheses", "endpoints");

    private final List<String> outline = new ArrayList<>();
    private final List<String> texts = new ArrayList<>();
    private final double[] numbers;

    Flat(Map<String, Object> tree) {
        DoubleStream.Builder builder = DoubleStream.builder();
        add("", tree, builder);
        numbers = builder.build().toArray();
    }

    private void head(String kind, String name, int length) {
        outline.addAll(List.of(kind, name, Integer.toString(length)));
    }

    private void add(String name, @Nullable Object value, DoubleStream.Builder values) {
        List<Map<String, Object>> rows = Trees.rows(value);
        if (value == null) {
            head("null", name, 0);
        } else if (value instanceof Map<?, ?> map) {
            head("list", name, map.size());
            Trees.map(map).forEach((key, item) -> add(key, item, values));
        } else if (Trees.list(value).stream().limit(1).anyMatch(item -> item instanceof List)) {
            head("list", name, Trees.list(value).size());
            Trees.list(value).forEach(row -> add("", row, values));
        } else if (rows.isEmpty()) {
            vector(name, Trees.list(value), values);
        } else if (rows.get(0).containsKey("type")
                || NAMED.contains(name)
                || rows.get(0).values().stream().anyMatch(cell -> cell instanceof List)) {
            head("list", name, rows.size());
            rows.forEach(row -> add(NAMED.contains(name) ? String.valueOf(row.get("name")) : "", row, values));
        } else {
            head("table", name, rows.get(0).size());
            rows.get(0)
                    .keySet()
                    .forEach(column -> vector(
                            column, rows.stream().map(row -> row.get(column)).toList(), values));
        }
    }

    private void vector(String name, List<?> items, DoubleStream.Builder values) {
        if (items.stream().anyMatch(item -> item instanceof String)) {
            head("text", name, items.size());
            items.forEach(item -> texts.add(item == null ? MISSING : item.toString()));
            return;
        }
        head(items.stream().anyMatch(item -> item instanceof Boolean) ? "logical" : "number", name, items.size());
        items.forEach(item -> values.add(
                item instanceof Number number
                        ? number.doubleValue()
                        : item instanceof Boolean flag ? (flag ? 1 : 0) : Double.NaN));
    }

    String[] outline() {
        return outline.toArray(String[]::new);
    }

    double[] numbers() {
        return numbers;
    }

    String[] texts() {
        return texts.toArray(String[]::new);
    }
}
