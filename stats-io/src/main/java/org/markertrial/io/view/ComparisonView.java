package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Trees;

/** A comparison as one compact table under each hypothesis, with its notes beneath. */
final class ComparisonView {
    private static final List<Map.Entry<String, String>> KEY = List.of(
            Map.entry("n", "patients randomised"),
            Map.entry("screen", "patients screened"),
            Map.entry("time", "to the analysisUNIT"),
            Map.entry("mean n", "on average, with early stops"),
            Map.entry("mean time", "likewise"),
            Map.entry("false+", "chance of the claim under its null hypothesis"),
            Map.entry("better", "share given the better treatment for them"),
            Map.entry("respond", "responders"),
            Map.entry("mean", "outcome"),
            Map.entry("median", "survivalUNIT"));

    private ComparisonView() {}

    /** {@code unit} follows the name of a time. */
    static List<Section> of(List<Map<String, Object>> rows, String unit) {
        Map<String, List<Map<String, Object>>> groups = new LinkedHashMap<>();
        rows.forEach(row -> groups.computeIfAbsent(String.valueOf(row.get("hypothesis")), key -> new ArrayList<>())
                .add(row));
        List<String> notes = rows.stream()
                .map(row -> row.get("note"))
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .distinct()
                .toList();
        boolean assays = rows.stream().anyMatch(row -> !Objects.equals(row.get("assays"), row.get("screened")));
        boolean looks = rows.stream()
                .anyMatch(row -> (row.get("expected_n") instanceof Double mean
                                && row.get("n") instanceof Number n
                                && mean != n.doubleValue())
                        || !Objects.equals(row.get("expected_duration"), row.get("duration")));
        List<Section> parts = new ArrayList<>();
        groups.forEach((hypothesis, members) -> {
            List<String> tests = members.stream()
                    .map(row -> String.valueOf(row.get("test")))
                    .distinct()
                    .toList();
            parts.add(Section.table(
                    "Null hypothesis: " + hypothesis + (tests.size() == 1 ? " (" + tests.get(0) + " test)" : ""),
                    members.stream()
                            .map(row -> line(row, tests.size() > 1, assays, looks, notes))
                            .toList(),
                    List.of()));
        });
        List<String> key = new ArrayList<>(List.of(KEY.stream()
                .filter(entry -> parts.stream()
                        .flatMap(part -> part.rows().stream())
                        .anyMatch(row -> row.get(entry.getKey()) != null))
                .map(entry -> entry.getKey() + ": " + entry.getValue().replace("UNIT", unit) + ".")
                .collect(Collectors.joining(" "))));
        for (int i = 0; i < notes.size(); i++) {
            key.add("[" + (i + 1) + "] " + notes.get(i));
        }
        parts.add(Section.table("", List.of(), key));
        return parts;
    }

    private static Map<String, Object> line(
            Map<String, Object> row, boolean withTest, boolean assays, boolean looks, List<String> notes) {
        String note = row.get("note") == null ? "" : " [" + (notes.indexOf(String.valueOf(row.get("note"))) + 1) + "]";
        return Trees.pairs(
                "design",
                row.get("design") + (withTest ? " (" + row.get("test") + ")" : "") + note,
                "n",
                row.get("n"),
                "screen",
                row.get("screened"),
                "assays",
                assays ? row.get("assays") : null,
                "events",
                fixed(row.get("events"), 1, "%.0f"),
                "time",
                row.get("duration") instanceof Double time ? Words.number(time, 3) : null,
                "mean n",
                looks ? fixed(row.get("expected_n"), 1, "%.0f") : null,
                "mean time",
                looks && row.get("expected_duration") instanceof Double time ? Words.number(time, 3) : null,
                "power",
                fixed(row.get("power"), 100, "%.1f%%"),
                "false+",
                fixed(row.get("false_positive"), 100, "%.1f%%"),
                "better",
                fixed(row.get("better_share"), 100, "%.0f%%"),
                "respond",
                fixed(row.get("responders"), 1, "%.0f"),
                "mean",
                row.get("mean_outcome") instanceof Double mean ? Words.number(mean, 3) : null,
                "median",
                row.get("median_survival") instanceof Double median ? Words.number(median, 3) : null);
    }

    private static @Nullable String fixed(@Nullable Object value, double scale, String format) {
        return value instanceof Double number ? String.format(Locale.ROOT, format, scale * number) : null;
    }
}
