package org.markertrial.io.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Trees;

/**
 * A column, with each cell as the user gave it, or else as it was decoded to a number. NaN is missing.
 *
 * @param texts for a column of text, the distinct cells, which the values index; null for a column of numbers
 * @param labels the labels that SPSS, SAS or Stata gave to some values
 * @param quoted the placeholders, such as NA, that a file wrote in quotation marks
 * @param kept the texts that stand exactly as written, although they are placeholders or have spaces around them
 */
@SuppressWarnings("ArrayRecordComponent") // A column can hold millions of values, and is never compared.
public record Column(
        String name,
        double[] values,
        @Nullable List<String> texts,
        Map<Double, String> labels,
        Set<Double> quoted,
        Set<String> kept) {
    private static final Set<String> PLACEHOLDERS = Set.of("", "na", ".", "nan", "n/a");

    /** The apostrophe with which a file keeps a spreadsheet from running a text as a formula. */
    private static final Pattern GUARD = Pattern.compile("'(?=\\s*[=+@-])");

    /** Builds a column of text, keeping each distinct cell once. */
    static final class Builder {
        private final Map<String, Integer> codes = new HashMap<>();
        private final Map<String, Integer> quotedCodes = new HashMap<>();
        private final List<String> texts = new ArrayList<>();
        private final DoubleStream.Builder values = DoubleStream.builder();

        void add(@Nullable String cell, boolean quoted) {
            if (cell == null) {
                values.add(Double.NaN);
                return;
            }
            values.add((quoted && isPlaceholder(cell) ? quotedCodes : codes).computeIfAbsent(cell, text -> {
                texts.add(text);
                return texts.size() - 1;
            }));
        }

        Column build(String name) {
            Set<Double> quoted = new HashSet<>();
            quotedCodes.values().forEach(code -> quoted.add((double) code));
            return new Column(name, values.build().toArray(), texts, Map.of(), quoted, Set.of());
        }
    }

    public static Column ofNumbers(String name, double[] values) {
        Arrays.setAll(values, row -> values[row] + 0.0);
        return new Column(name, values, null, Map.of(), Set.of(), Set.of());
    }

    /** The values index the texts, from 0. */
    public static Column ofTexts(String name, double[] values, List<String> texts) {
        return new Column(name, values, texts, Map.of(), Set.of(), Set.of());
    }

    public Column withLabels(Map<Double, String> given) {
        return new Column(name, values, texts, given, quoted, kept);
    }

    /** The numbers that this column's rows stand for, under its name. */
    Column decodedAs(double[] numbers) {
        return new Column(name, numbers, null, Map.of(), Set.of(), Set.of());
    }

    /** Each row's value under a function, which is asked only once for each text. */
    double[] mapped(DoubleUnaryOperator map) {
        double[] byCode = new double[texts == null ? 0 : texts.size()];
        Arrays.setAll(byCode, map::applyAsDouble);
        DoubleUnaryOperator ofText = value -> Double.isNaN(value) ? map.applyAsDouble(value) : byCode[(int) value];
        return Arrays.stream(values).map(text() ? ofText : map).toArray();
    }

    Column named(String other) {
        return new Column(other, values, texts, labels, quoted, kept);
    }

    /** Where a file has a kept placeholder both in quotes and bare, as R writes them, the bare one is still missing. */
    Column keeping(Collection<String> words) {
        if (!text() || words.isEmpty()) {
            return this;
        }
        Set<String> all = new HashSet<>(kept);
        all.addAll(words);
        Set<String> inQuotes =
                quoted.stream().map(this::cell).filter(all::contains).collect(Collectors.toSet());
        DoublePredicate bare =
                value -> !Double.isNaN(value) && inQuotes.contains(cell(value)) && !quoted.contains(value);
        double[] left = inQuotes.isEmpty() ? values : mapped(value -> bare.test(value) ? Double.NaN : value);
        return new Column(name, left, texts, labels, quoted, all);
    }

    double at(int row) {
        return values[row];
    }

    boolean text() {
        return texts != null;
    }

    /** Without the spaces around it, non-breaking ones included, or a guard before it, and with its accents composed. */
    static String tidy(String text) {
        String bare = composed(text).replace('\u00a0', ' ').strip();
        return bare.startsWith("'") && GUARD.matcher(bare).lookingAt()
                ? bare.substring(1).strip()
                : bare;
    }

    private static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** A user's word as this column would hold it: with its accents composed, unless it is kept as it is. */
    String asWritten(String word) {
        return kept.contains(word) ? word : composed(word);
    }

    /** A text without its case, the spaces around it, or the kind of its dashes. */
    static String key(String text) {
        return tidy(text).replace('\u2212', '-').replace('\u2013', '-').toLowerCase(Locale.ROOT);
    }

    /** Whether a text is one that files use for a missing value. */
    static boolean isPlaceholder(String text) {
        String bare = tidy(text);
        return bare.length() <= 3 && PLACEHOLDERS.contains(key(bare));
    }

    /** A value, which is not NaN, exactly as it was written. */
    String cell(double value) {
        return texts == null ? Words.exact(value) : texts.get((int) value);
    }

    /** A value's label, or else its cell. */
    String label(double value) {
        return labels.getOrDefault(value, cell(value));
    }

    boolean keeps(double value) {
        return kept.contains(cell(value)) || kept.contains(tidy(cell(value)));
    }

    boolean missing(double value) {
        return Double.isNaN(value) || (text() && isPlaceholder(cell(value)) && !kept.contains(cell(value)));
    }

    /** What a value is read as, whatever its label; null if it is missing. */
    public @Nullable String display(double value) {
        return missing(value) ? null : kept.contains(cell(value)) ? cell(value) : tidy(cell(value));
    }

    int[] allRows() {
        return IntStream.range(0, values.length).toArray();
    }

    /** The distinct values in some rows, in order of first appearance, with placeholders but without NaN. */
    List<Double> written(int[] rows) {
        Set<Double> seen = new LinkedHashSet<>();
        // Most columns hold two values, and so need no boxing but for the first of each.
        double latest = Double.NaN;
        double before = Double.NaN;
        for (int row : rows) {
            if (values[row] != latest && values[row] != before) {
                before = latest;
                latest = values[row];
                seen.add(latest);
            }
        }
        seen.remove(Double.NaN);
        return new ArrayList<>(seen);
    }

    /** The same, without any that are missing. */
    List<Double> distinct(int[] rows) {
        return written(rows).stream().filter(value -> !missing(value)).toList();
    }

    List<Double> distinct() {
        return distinct(allRows());
    }

    /** What some values are read as, once each. */
    List<String> levels(List<Double> some) {
        return some.stream().map(this::display).distinct().toList();
    }

    /** Its name as a message shows it. */
    @Override
    public String toString() {
        return "`" + name + "`";
    }

    /** A value as a message shows it. */
    String show(double value) {
        String label = labels.get(value);
        return label != null ? Trees.show(label) : text() ? Trees.show(cell(value)) : cell(value);
    }

    /** A few of these values, for a message. */
    String list(List<Double> some) {
        return list(some, "and");
    }

    String list(List<Double> some, String conjunction) {
        List<String> shown =
                some.stream().limit(200).map(this::show).distinct().sorted().toList();
        if (shown.isEmpty()) {
            return "missing values";
        }
        return shown.size() > 8 ? String.join(", ", shown.subList(0, 8)) + " and more" : Words.list(shown, conjunction);
    }
}
