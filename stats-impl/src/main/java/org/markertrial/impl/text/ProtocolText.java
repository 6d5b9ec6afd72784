package org.markertrial.impl.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;

/** Text for a protocol, as Markdown that is also plain to read: headings, paragraphs, lists and tables. */
public final class ProtocolText {
    /** What a user's name may hold that Markdown would not take as text. */
    private static final Pattern MARKUP = Pattern.compile(
            "[\\\\*|$~^@{]|<(?=[\\p{Alpha}/!?])|&(?=#?\\w+;)|](?=[(\\[:])|(?<!\\p{Alnum})_|_(?!\\p{Alnum})");

    private static final Pattern FIGURE = Pattern.compile("[\\d.%e-]*");

    private final List<String> blocks = new ArrayList<>();

    /** Names that are typed stand in quotation marks, as a protocol has no code. */
    private static String plain(String text) {
        return MARKUP.matcher(text.strip().replace('`', '"').replaceAll("\\p{Cntrl}", " "))
                .replaceAll(sign -> "&#" + (int) sign.group().charAt(0) + ";");
    }

    public void heading(String title) {
        blocks.add("## " + plain(title));
    }

    public void subheading(String title) {
        blocks.add("### " + plain(title));
    }

    /** Of these sentences, some of which may be empty. */
    public void paragraph(String... sentences) {
        String text = Stream.of(sentences)
                .filter(sentence -> !sentence.isBlank())
                .map(ProtocolText::plain)
                .collect(Collectors.joining(" "));
        if (!text.isEmpty()) {
            blocks.add(text);
        }
    }

    public void list(List<String> items) {
        blocks.add(items.stream().map(item -> "- " + plain(item)).collect(Collectors.joining("\n")));
    }

    /** A column of a table. One whose cells are all empty is left out. */
    public record Column<T>(String title, Function<T, String> cell) {}

    public <T> void table(List<T> rows, List<Column<T>> columns) {
        List<StringBuilder> lines = Stream.generate(() -> new StringBuilder("|"))
                .limit(rows.size() + 2L)
                .toList();
        for (Column<T> column : columns) {
            List<String> cells = new ArrayList<>(
                    rows.stream().map(column.cell).map(ProtocolText::plain).toList());
            if (cells.stream().allMatch(String::isEmpty)) {
                continue;
            }
            boolean figures = cells.stream().allMatch(FIGURE.asMatchPredicate());
            cells.add(0, plain(column.title));
            int width =
                    Math.max(3, cells.stream().mapToInt(String::length).max().orElseThrow());
            cells.add(1, figures ? "-".repeat(width - 1) + ":" : ":" + "-".repeat(width - 1));
            for (int line = 0; line < cells.size(); line++) {
                String padding = " ".repeat(width - cells.get(line).length());
                lines.get(line).append(" " + (figures ? padding + cells.get(line) : cells.get(line) + padding) + " |");
            }
        }
        blocks.add(String.join("\n", lines));
    }

    /** A figure that may be missing, to so many significant digits. */
    public static String figure(@Nullable Double value, int digits) {
        return value == null ? "" : Words.number(value, digits);
    }

    public String markdown() {
        return String.join("\n\n", blocks) + "\n";
    }
}
