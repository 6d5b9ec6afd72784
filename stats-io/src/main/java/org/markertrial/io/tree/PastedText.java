package org.markertrial.io.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Require;

/** Undoes what mail, web pages and editors do to a plan's layout. Every line keeps its number. */
final class PastedText {
    private static final Pattern FENCE = Pattern.compile("\\h*+(`{3,}+|~{3,}+)\\h*+\\w*+\\h*+");
    private static final Pattern INDENT = Pattern.compile("\\h*+");
    /** A quoted value, which is left alone, or else a space of any other kind than the plain one. */
    private static final Pattern SPACE = Pattern.compile("(?<![^\\h:,\\[{])(\"[^\"]*+\"|'[^']*+')|[\\h&&[^ ]]");

    private PastedText() {}

    static String restored(String text, String name) {
        List<String> lines = new ArrayList<>(text.lines().toList());
        removeFence(lines);
        // Brackets give a plan in braces its shape, so its indentation means nothing.
        boolean braced = String.join("", lines).matches("(?s)\\h*+\\{.*");
        int byTabs = 0;
        int bySpaces = 0;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            Matcher indent = INDENT.matcher(line);
            if (indent.lookingAt() && indent.end() < line.length() && line.charAt(indent.end()) != '#') {
                byTabs = byTabs == 0 && indent.group().contains("\t") ? i + 1 : byTabs;
                bySpaces = bySpaces == 0 && !indent.group().replace("\t", "").isEmpty() ? i + 1 : bySpaces;
            }
            lines.set(i, SPACE.matcher(line).replaceAll(found -> found.group(1) == null ? " " : "$1"));
        }
        Require.that(
                braced || byTabs == 0 || bySpaces == 0,
                "file",
                name + " is indented with a tab in line " + byTabs + " and with spaces in line " + bySpaces
                        + ", so its nesting is unclear. Indent with spaces only.");
        return String.join("\n", lines);
    }

    /** Blanks a Markdown code fence that encloses all of the text. */
    private static void removeFence(List<String> lines) {
        int[] filled = IntStream.range(0, lines.size())
                .filter(i -> !lines.get(i).isBlank())
                .toArray();
        List<Integer> ends = filled.length < 2 ? List.of() : List.of(filled[0], filled[filled.length - 1]);
        if (ends.stream().map(lines::get).allMatch(FENCE.asMatchPredicate())) {
            ends.forEach(end -> lines.set(end, ""));
        }
    }
}
