package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;

/** Lays out rows as aligned columns for a terminal, continuing below with those that do not fit. */
public final class TextTable {
    public static final int WIDTH = 80;
    private static final Pattern FIGURE = Pattern.compile("[\\d.%<>-]+(e-\\d+)?");

    private TextTable() {}

    /** A column's name and then its cells, as text. Words stand at the left, and numbers at the right. */
    public record Laid(List<String> cells, int width, boolean left) {
        private String padded(String cell) {
            String padding = " ".repeat(width - cell.length());
            return left ? cell + padding : padding + cell;
        }
    }

    /** Columns with no value in any row are left out. */
    public static List<Laid> columns(List<Map<String, Object>> rows) {
        List<Laid> columns = new ArrayList<>();
        for (String name : rows.isEmpty() ? Set.<String>of() : rows.get(0).keySet()) {
            List<String> cells = new ArrayList<>(List.of(name));
            int width = name.length();
            boolean filled = false;
            boolean words = false;
            for (Map<String, Object> row : rows) {
                Object value = row.get(name);
                String cell = cell(value);
                cells.add(cell);
                width = Math.max(width, cell.length());
                filled |= value != null;
                words = words
                        || (value instanceof String text
                                && !FIGURE.matcher(text).matches());
            }
            if (filled) {
                columns.add(new Laid(cells, width, words));
            }
        }
        return columns;
    }

    public static String of(List<Map<String, Object>> rows) {
        List<Laid> columns = columns(rows);
        int total = columns.stream().mapToInt(Laid::width).sum();
        int gap = total + 2 * (columns.size() - 1) <= WIDTH || total + columns.size() - 1 > WIDTH ? 2 : 1;
        StringBuilder text = new StringBuilder();
        for (int next = 1; next < columns.size() || (text.isEmpty() && !columns.isEmpty()); ) {
            List<Laid> block = new ArrayList<>(List.of(columns.get(0)));
            int used = columns.get(0).width;
            while (next < columns.size() && (block.size() == 1 || used + gap + columns.get(next).width <= WIDTH)) {
                used += gap + columns.get(next).width;
                block.add(columns.get(next++));
            }
            text.append(text.isEmpty() ? "" : "\n");
            lines(block, " ".repeat(gap), Laid::padded).forEach(line -> text.append(line.stripTrailing() + "\n"));
        }
        return text.toString();
    }

    /** The line of names and then each row's, with every cell set by {@code look}. */
    public static List<String> lines(List<Laid> columns, String gap, BiFunction<Laid, String, String> look) {
        List<String> lines = new ArrayList<>();
        for (int row = 0; row < columns.get(0).cells.size(); row++) {
            StringJoiner line = new StringJoiner(gap);
            for (Laid column : columns) {
                line.add(look.apply(column, column.cells.get(row)));
            }
            lines.add(line.toString());
        }
        return lines;
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return number.isNaN() ? "NA" : Words.number(number, Math.abs(number) >= 10 ? 5 : 4);
        }
        return value instanceof Boolean flag
                ? (flag ? "yes" : "no")
                : value == null ? "-" : printable(value.toString());
    }

    /** With a space for each control character. */
    private static String printable(String text) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            letters[i] = letters[i] < ' ' || letters[i] == 0x7f ? ' ' : letters[i];
        }
        return new String(letters);
    }

    /** A paragraph broken into lines, those after the first indented. */
    public static String wrap(String paragraph, String indent) {
        StringBuilder text = new StringBuilder();
        int start = 0;
        for (String word : printable(paragraph).split(" ", -1)) {
            if (!text.isEmpty() && text.length() - start + 1 + word.length() > WIDTH) {
                start = text.append('\n').length();
                text.append(indent);
            } else if (!text.isEmpty()) {
                text.append(' ');
            }
            text.append(word);
        }
        return text.append('\n').toString();
    }
}
