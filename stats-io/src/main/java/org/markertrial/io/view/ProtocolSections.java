package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a result's text for the protocol, which is Markdown, into sections that any view can set. */
final class ProtocolSections {
    private static final Pattern ENTITY = Pattern.compile("&#(\\d{2,3});");

    private ProtocolSections() {}

    /** A section for each heading with what follows it, and one for each further block. */
    static List<Section> of(String markdown) {
        List<Section> sections = new ArrayList<>();
        String title = "";
        for (String block : markdown.strip().split("\n\n", -1)) {
            if (block.startsWith("#")) {
                title = text(block.replaceFirst("#+", ""));
                continue;
            }
            List<String> lines = block.lines().toList();
            sections.add(
                    block.startsWith("|")
                            ? new Section(Section.Role.PROTOCOL, title, rows(lines), List.of())
                            : Section.prose(
                                    Section.Role.PROTOCOL,
                                    title,
                                    lines.stream().map(ProtocolSections::text).toList()));
            title = "";
        }
        return sections;
    }

    private static List<Map<String, Object>> rows(List<String> lines) {
        String[] titles = lines.get(0).split("\\|", -1);
        return lines.stream()
                .skip(2)
                .map(line -> {
                    String[] cells = line.split("\\|", -1);
                    Map<String, Object> row = new LinkedHashMap<>();
                    for (int column = 1; column < Math.min(cells.length, titles.length) - 1; column++) {
                        row.put(text(titles[column]), cells[column].isBlank() ? null : text(cells[column]));
                    }
                    return row;
                })
                .toList();
    }

    private static String text(String markdown) {
        return ENTITY.matcher(markdown.strip())
                .replaceAll(sign -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(sign.group(1)))));
    }
}
