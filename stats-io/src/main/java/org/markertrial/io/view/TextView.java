package org.markertrial.io.view;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.markertrial.io.request.Document;

/** A result as text for an 80-column terminal. R and the command line print the same. */
public final class TextView {
    private TextView() {}

    /** With {@code explain}, the working follows the result. Warnings are left to the caller. */
    public static String of(Document document, boolean explain) {
        return document.kind().equals("patients") ? CsvView.of(document.rows()) : of(Sections.of(document, explain));
    }

    public static String of(List<Section> sections) {
        StringJoiner whole = new StringJoiner("\n");
        for (Section section : sections) {
            StringBuilder text =
                    new StringBuilder(section.title().isEmpty() ? "" : TextTable.wrap(section.title(), "  "));
            text.append(TextTable.of(section.rows()));
            for (String paragraph : section.paragraphs()) {
                text.append(TextTable.wrap(
                        paragraph, section.role() == Section.Role.PROTOCOL && !paragraph.startsWith("- ") ? "" : "  "));
            }
            whole.add(text);
        }
        return whole.toString();
    }

    /** A result's text, once it has been set, followed by its working. */
    public static String explained(String text, Document document) {
        List<Section> working = Sections.working(document);
        return working.isEmpty() ? text : text + "\n" + of(working);
    }

    public static String warnings(Document document) {
        return Sections.warnings(document).stream()
                .map(warning -> TextTable.wrap(warning, "  "))
                .collect(Collectors.joining());
    }
}
