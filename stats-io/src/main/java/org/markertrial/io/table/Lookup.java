package org.markertrial.io.table;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.markertrial.api.internal.Require;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.tree.Trees;

/**
 * Finds the values of a column that a user's word names. An exact match wins. Other spellings count only if there is
 * no exact match and no doubt, or if the column is a plain yes-or-no code; the result then says so.
 */
final class Lookup {
    private static final Map<String, String> LOGICAL = Map.of("yes", spelling("true"), "no", spelling("false"));

    /** What pasting leaves in a text: spaces of any kind, tags, bold marks and a terminal's colours. */
    private static final Pattern LEFT_IN =
            Pattern.compile("[\\s\\p{Cf}]|</?[a-zA-Z][^<>]*>|&nbsp;|\\*\\*|\\e\\[[\\d;]*m");

    private final Column column;
    private final Consumer<String> say;
    /** The values of the whole column, so that no filter can change what a word means. */
    private final Map<String, List<Double>> byCell = new HashMap<>();

    private final Map<String, List<Double>> byLabel = new HashMap<>();
    private final Map<String, List<Double>> bySpelling = new HashMap<>();
    private final boolean yesOrNo;
    private final boolean twoValued;

    Lookup(Column column, Consumer<String> say) {
        this.column = column;
        this.say = say;
        List<Double> written = column.written(column.allRows());
        for (double value : written) {
            String cell = column.cell(value);
            boolean kept = column.kept().contains(cell);
            Stream.of(cell, kept ? cell : Column.tidy(cell)).distinct().forEach(text -> add(byCell, text, value));
            if (!kept) {
                add(bySpelling, spelling(cell), value);
            }
            String label = column.labels().get(value);
            if (label != null) {
                add(byLabel, label, value);
                add(bySpelling, spelling(label), value);
            }
        }
        List<Double> values =
                written.stream().filter(value -> !column.missing(value)).toList();
        twoValued = areTwo(values.stream().map(value -> spelling(column.cell(value))));
        yesOrNo = Role.RESPONSE.isPlain(column, values)
                && areTwo(values.stream().map(value -> Role.RESPONSE.plainMeaning(column, value)));
    }

    private static boolean areTwo(Stream<?> values) {
        return values.distinct().limit(3).count() == 2;
    }

    private static void add(Map<String, List<Double>> index, String text, double value) {
        index.computeIfAbsent(text, key -> new ArrayList<>()).add(value);
    }

    /** A number, with true as 1 and false as 0; NaN for any other word. */
    static double number(String word) {
        String key = Column.key(word);
        return key.equals("true") ? 1 : key.equals("false") ? 0 : Numbers.parse(word) + 0.0;
    }

    /** What two texts share if they differ only in case, in spaces around them, or in how a number is written. */
    static String spelling(String text) {
        double number = number(text);
        return Double.isNaN(number) ? Column.key(text) : Double.toString(number);
    }

    /** What two texts share if one may be a slip for the other. They are never merged on that ground. */
    static String likeness(String text) {
        // Rows in UTF-8 that were pasted into a file of another encoding are read with the rest.
        String pasted = new String(text.getBytes(TextSource.WESTERN), StandardCharsets.UTF_8);
        boolean wasUnicode = pasted.length() < text.length() && pasted.indexOf('\ufffd') < 0 && pasted.indexOf('?') < 0;
        String plain = LEFT_IN.matcher(Normalizer.normalize(wasUnicode ? pasted : text, Normalizer.Form.NFKC))
                .replaceAll("");
        return spelling(plain.length() > 1 && plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain);
    }

    /** The values that a word could be mistaken for. */
    private List<Double> lookalikes(String word, List<Double> exact) {
        // R's yaml package writes TRUE as yes.
        List<Double> alike = bySpelling.getOrDefault(
                spelling(word),
                yesOrNo ? bySpelling.getOrDefault(LOGICAL.getOrDefault(word, word), List.of()) : List.of());
        return alike.stream().filter(value -> !exact.contains(value)).distinct().toList();
    }

    private List<Double> exact(String word) {
        List<Double> cells = byCell.getOrDefault(column.asWritten(word), List.of());
        if (cells.isEmpty() && !column.text()) {
            cells = bySpelling.getOrDefault(spelling(word), List.of()).stream()
                    .filter(value -> value == number(word))
                    .toList();
        }
        return cells.isEmpty() ? byLabel.getOrDefault(word, List.of()) : cells;
    }

    /** The values that a word names exactly, or failing that in another spelling. */
    List<Double> exactOrAlike(String word) {
        List<Double> exact = exact(word);
        return exact.isEmpty() ? lookalikes(word, exact) : exact;
    }

    List<Double> find(String argument, String word) {
        List<Double> exact = exact(word);
        List<Double> others = lookalikes(word, exact);
        if (others.isEmpty() || (!exact.isEmpty() && !yesOrNo)) {
            return exact;
        }
        String opening = "In " + column + ", " + Trees.show(word);
        Require.that(
                yesOrNo || twoValued || column.levels(others).size() == 1,
                argument,
                opening + " could mean " + column.list(others, "or") + ". Write it exactly.");
        List<Double> found = Stream.concat(exact.stream(), others.stream()).toList();
        say.accept(opening + " is taken to mean " + column.list(found, "or") + ".");
        return found;
    }
}
