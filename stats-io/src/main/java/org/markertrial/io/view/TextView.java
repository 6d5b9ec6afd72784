package org.markertrial.io.view;

import java.util.List;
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
        return sections.stream()
                .map(section -> (section.title().isEmpty() ? "" : TextTable.wrap(section.title(), "  "))
                        + TextTable.of(section.rows())
                        + section.paragraphs().stream()
                                .map(paragraph ->
                                        TextTable.wrap(paragraph, section.role() == Section.Role.PROTOCOL ? "" : "  "))
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("\n"));
    }

    public static String warnings(Document document) {
        return Sections.warnings(document).stream()
                .map(warning -> TextTable.wrap(warning, "  "))
                .collect(Collectors.joining());
    }
}
