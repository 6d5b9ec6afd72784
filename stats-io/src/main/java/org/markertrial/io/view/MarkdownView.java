package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.List;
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
        List<String> lines = TextTable.lines(columns, " | ", (column, cell) -> Markup.markdown(cell));
        lines.add(1, columns.stream().map(MarkdownView::rule).collect(Collectors.joining(" | ")));
        return "| " + String.join(" |\n| ", lines) + " |";
    }

    private static String rule(TextTable.Laid column) {
        String dashes = "-".repeat(column.width() + 1);
        return column.left() ? ":" + dashes : dashes + ":";
    }
}
