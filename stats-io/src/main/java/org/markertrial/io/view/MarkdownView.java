package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.markertrial.io.tree.Markup;

/** A result as Markdown, for knitr. */
public final class MarkdownView {
    private MarkdownView() {}

    public static String of(List<Section> sections, List<String> warnings) {
        List<String> blocks = new ArrayList<>();
        for (Section section : sections) {
            if (!section.title().isEmpty()) {
                blocks.add("**" + Markup.markdown(section.title()) + "**");
            }
            if (!section.rows().isEmpty()) {
                blocks.add(table(TextTable.columns(section.rows())));
            }
            section.paragraphs().forEach(paragraph -> blocks.add(Markup.markdown(paragraph)));
        }
        warnings.forEach(warning -> blocks.add("> " + Markup.markdown(warning)));
        return String.join("\n\n", blocks) + "\n";
    }

    /** Each rule is as long as its column is wide, since pandoc shares out a page's width by them. */
    private static String table(List<TextTable.Laid> columns) {
        List<String> lines = new ArrayList<>();
        for (int line = 0; line < columns.get(0).cells().size(); line++) {
            int index = line;
            lines.add(line(columns, column -> Markup.markdown(column.cells().get(index))));
        }
        lines.add(
                1,
                line(
                        columns,
                        column -> column.left()
                                ? ":" + "-".repeat(column.width() + 1)
                                : "-".repeat(column.width() + 1) + ":"));
        return String.join("\n", lines);
    }

    private static String line(List<TextTable.Laid> columns, Function<TextTable.Laid, String> cell) {
        return columns.stream().map(cell).collect(Collectors.joining(" | ", "| ", " |"));
    }
}
