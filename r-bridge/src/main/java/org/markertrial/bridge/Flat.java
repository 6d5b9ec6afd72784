package org.markertrial.bridge;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.tree.Trees;

/**
 * A tree as two arrays that R can read back. The numbers start with the length of the outline, which has a kind, a name
 * and a size for each part, and go on with the parts' values in that order. Each text stands once in an array of its
 * own, as R is slow to take one, and the numbers give its place there, from 1.
 */
final class Flat {
    /** The lists of settings whose items R knows by name. */
    private static final Set<String> NAMED = Set.of("hypotheses", "endpoints", "arms");

    private final List<Integer> outline = new ArrayList<>();
    private final List<double[]> vectors = new ArrayList<>();
    private final Map<String, Integer> places = new LinkedHashMap<>();

    Flat(Map<String, Object> tree) {
        add("", tree);
    }

    private int place(String text) {
        return places.computeIfAbsent(text, added -> places.size() + 1);
    }

    private void head(String kind, String name, int size) {
        Collections.addAll(outline, place(kind), place(name), size);
    }

    private void add(String name, @Nullable Object value) {
        List<?> items = Trees.list(value);
        List<Map<String, Object>> rows = Trees.rows(value);
        if (value == null) {
            head("null", name, 0);
        } else if (value instanceof Map<?, ?> map) {
            head("list", name, map.size());
            Trees.map(map).forEach(this::add);
        } else if (!items.isEmpty() && items.get(0) instanceof List) {
            head("list", name, items.size());
            items.forEach(row -> add("", row));
        } else if (rows.isEmpty()) {
            vector(name, items.toArray());
        } else if (rows.get(0).containsKey("type")
                || rows.get(0).containsKey("max_time")
                || NAMED.contains(name)
                || rows.get(0).values().stream().anyMatch(cell -> cell instanceof List)) {
            head("list", name, rows.size());
            rows.forEach(row -> add(NAMED.contains(name) ? String.valueOf(row.get("name")) : "", row));
        } else {
            head("table", name, rows.get(0).size());
            rows.get(0).keySet().forEach(column -> vector(column, cells(rows, column)));
        }
    }

    private static @Nullable Object[] cells(List<Map<String, Object>> rows, String column) {
        @Nullable Object[] cells = new Object[rows.size()];
        for (int row = 0; row < cells.length; row++) {
            cells[row] = rows.get(row).get(column);
        }
        return cells;
    }

    private void vector(String name, @Nullable Object[] items) {
        boolean text = false;
        boolean logical = false;
        for (Object item : items) {
            text |= item instanceof String;
            logical |= item instanceof Boolean;
        }
        head(text ? "text" : logical ? "logical" : "number", name, items.length);
        double[] values = new double[items.length];
        for (int i = 0; i < values.length; i++) {
            Object item = items[i];
            values[i] = text && item != null ? place(item.toString()) : number(item);
        }
        vectors.add(values);
    }

    private static double number(@Nullable Object item) {
        return item instanceof Number number
                ? number.doubleValue()
                : item instanceof Boolean flag ? (flag ? 1 : 0) : Double.NaN;
    }

    double[] numbers() {
        DoubleBuffer numbers = DoubleBuffer.allocate(1
                + outline.size()
                + vectors.stream().mapToInt(vector -> vector.length).sum());
        numbers.put(outline.size());
        outline.forEach(numbers::put);
        vectors.forEach(numbers::put);
        return numbers.array();
    }

    String[] texts() {
        return places.keySet().toArray(String[]::new);
    }
}
