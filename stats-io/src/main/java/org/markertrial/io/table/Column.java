package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Trees;

/**
 * A column before decoding: numbers, some of which may have labels. NaN is missing.
 *
 * @param text whether the numbers only index the labels, as in a column of text or a factor
 */
@SuppressWarnings("ArrayRecordComponent") // A column can hold millions of values, and is never compared.
public record Column(String name, double[] values, Map<Double, String> labels, boolean text) {
    private static final Set<String> MISSING = Set.of("", "na", ".", "nan", "n/a");

    /** Builds a column of text, keeping each distinct value once. */
    public static final class Builder {
        private final Map<String, Double> codes = new HashMap<>();
        private final Map<Double, String> labels = new HashMap<>();
        private final DoubleStream.Builder values = DoubleStream.builder();

        public void add(String cell) {
            values.add(codes.computeIfAbsent(cell, label -> {
                double code = labels.size();
                labels.put(code, label);
                return code;
            }));
        }

        public Column build(String name) {
            return new Column(name, values.build().toArray(), labels, true);
        }
    }

    /** Without the spaces around it, non-breaking ones included. */
    static String tidy(String text) {
        return text.replace('\u00a0', ' ').strip();
    }

    /** The form in which values and names are compared. */
    static String key(String text) {
        return tidy(text).replace('\u2212', '-').replace('\u2013', '-').toLowerCase(Locale.ROOT);
    }

    /** A value as the user sees it; null if it is missing. */
    public @Nullable String display(double value) {
        if (Double.isNaN(value)) {
            return null;
        }
        String label = labels.get(value);
        if (label == null) {
            return Words.exact(value);
        }
        return text && MISSING.contains(key(label)) ? null : tidy(label);
    }

    /** The distinct values in some rows, in order of first appearance, without missing ones. */
    List<Double> distinct(int[] rows) {
        Set<Double> seen = new LinkedHashSet<>();
        for (int row : rows) {
            seen.add(values[row]);
        }
        seen.removeIf(value -> value.isNaN() || (text && display(value) == null));
        return new ArrayList<>(seen);
    }

    /** Whether a user's word means this value: by its label in any case, or by its number. */
    boolean matches(double value, String word) {
        String shown = display(value);
        if (shown == null) {
            return false;
        }
        return key(shown).equals(key(word)) || (text ? number(shown) : value) == number(word);
    }

    private static double number(String word) {
        return key(word).equals("true") ? 1 : key(word).equals("false") ? 0 : Numbers.parse(word);
    }

    /** A few of these values, for a message. */
    String list(List<Double> some) {
        List<String> shown = some.stream()
                .limit(200)
                .map(value -> text || labels.containsKey(value) ? Trees.show(display(value)) : Words.exact(value))
                .distinct()
                .sorted()
                .limit(8)
                .toList();
        return some.isEmpty()
                ? "missing values"
                : some.size() > 8 ? String.join(", ", shown) + " and more" : Words.list(shown, "and");
    }
}
