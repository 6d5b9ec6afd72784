package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.tree.Trees;

/** The part of a result that a replay compares: everything but its prose. */
final class Figures {
    private static final double TOLERANCE = 1e-10;
    /** Words, which a later release may improve. The checksum still guards them against edits. */
    private static final Set<String> PROSE = Set.of(
            "statements",
            "protocol",
            "note",
            "hypothesis",
            "methods",
            "message",
            "name",
            "term",
            "test",
            "reason",
            "labels");
    /** Warnings about the file that held the data, not about the values in it. */
    private static final Set<String> OF_THE_FILE =
            Set.of("assumed_encoding", "repeated_subject", "unchecked_labels", "similar_values", "merged_rows");

    private Figures() {}

    /** The figures that differ, then the warnings that only one of the results has. */
    static List<Differences.Difference> differences(Map<String, Object> recorded, Map<String, Object> now) {
        return differences(recorded, now, TOLERANCE);
    }

    static List<Differences.Difference> differences(
            Map<String, Object> recorded, Map<String, Object> now, double tolerance) {
        List<Differences.Difference> differences =
                new ArrayList<>(Differences.between(figures(recorded), figures(now), "result", tolerance));
        Set<String> before = warnings(recorded);
        Set<String> after = warnings(now);
        Stream.concat(before.stream(), after.stream())
                .filter(code -> before.contains(code) != after.contains(code))
                .sorted()
                .forEach(code -> differences.add(new Differences.Difference(
                        "result.warnings." + code,
                        before.contains(code) ? "warned" : "not warned",
                        after.contains(code) ? "warned" : "not warned")));
        return differences;
    }

    static Set<String> warnings(Map<String, Object> result) {
        return Trees.list(Trees.map(result.get("account")).get("warnings")).stream()
                .map(warning -> String.valueOf(Trees.map(warning).get("code")))
                .filter(code -> !OF_THE_FILE.contains(code))
                .collect(Collectors.toSet());
    }

    private static Map<String, Object> figures(Map<String, Object> result) {
        Map<String, Object> figures = new LinkedHashMap<>(result);
        figures.put("working", Trees.map(figures.remove("account")).get("working"));
        figures.keySet().removeAll(PROSE);
        figures.replaceAll((key, value) -> Trees.rows(value).isEmpty() || key.equals("designs")
                ? value
                : Trees.list(value).stream().map(Figures::withoutProse).toList());
        return figures;
    }

    private static Map<String, Object> withoutProse(@Nullable Object row) {
        Map<String, Object> figures = new LinkedHashMap<>(Trees.map(row));
        figures.keySet().removeAll(PROSE);
        return figures;
    }
}
