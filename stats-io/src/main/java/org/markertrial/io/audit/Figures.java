package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.tree.Trees;

/** The part of a result that a replay compares: everything but its prose. */
final class Figures {
    static final double TOLERANCE = 1e-10;
    private static final double AT_A_MAXIMUM = 1e-5;

    /** What the field of a warning starts with, and its value in a result that has it. */
    static final String WARNING = "result.warnings.";

    static final String WARNED = "warned";

    /**
     * The columns that are sentences, by table. A later release may improve them, and the checksum still guards them against
     * edits. Every other word is a label or a decision, and is compared.
     */
    private static final Map<String, Set<String>> PROSE =
            Map.of("rows", Set.of("note", "hypothesis"), "working", Set.of("name"));

    /** Earlier releases left these tables empty for some designs. Like a field that a record lacks, that is no difference. */
    private static final List<String> LATER_FILLED = List.of("bands", "adjusted", "prediction");

    private Figures() {}

    /** The figures that differ, then the warnings that only one of the results has. */
    static List<Differences.Difference> differences(Map<String, Object> recorded, Map<String, Object> now) {
        return differences(recorded, now, TOLERANCE);
    }

    /** The place of a flat maximum moves with the root of any rounding, and so does all that is computed there. */
    static boolean atAMaximum(Map<String, Object> recorded) {
        return Set.of("optimum", "worst_case").contains(String.valueOf(recorded.get("kind")));
    }

    static List<Differences.Difference> differences(
            Map<String, Object> recorded, Map<String, Object> now, double tolerance) {
        List<Differences.Difference> differences = new ArrayList<>(Differences.between(
                recordedFigures(recorded),
                figures(now),
                "result",
                atAMaximum(recorded) ? Math.max(tolerance, AT_A_MAXIMUM) : tolerance));
        Set<String> before = warnings(recorded);
        Set<String> after = warnings(now);
        Stream.concat(before.stream(), after.stream())
                .filter(code -> before.contains(code) != after.contains(code))
                .sorted()
                .forEach(code -> differences.add(new Differences.Difference(
                        WARNING + code,
                        before.contains(code) ? WARNED : "not warned",
                        after.contains(code) ? WARNED : "not warned")));
        return differences;
    }

    private static Map<String, Object> recordedFigures(Map<String, Object> recorded) {
        Map<String, Object> figures = figures(recorded);
        LATER_FILLED.forEach(table -> figures.remove(table, List.of()));
        return figures;
    }

    private static Set<String> warnings(Map<String, Object> result) {
        return Trees.list(Trees.map(result.get("account")).get("warnings")).stream()
                .map(warning -> String.valueOf(Trees.map(warning).get("code")))
                .collect(Collectors.toSet());
    }

    private static Map<String, Object> figures(Map<String, Object> result) {
        Map<String, Object> figures = new LinkedHashMap<>(result);
        figures.put("working", Trees.map(figures.remove("account")).get("working"));
        figures.remove("protocol");
        PROSE.forEach((table, columns) -> figures.computeIfPresent(
                table,
                (key, rows) -> Trees.rows(rows).stream()
                        .map(row -> without(row, columns))
                        .toList()));
        return figures;
    }

    private static Map<String, Object> without(Map<String, Object> row, Set<String> columns) {
        Map<String, Object> figures = new LinkedHashMap<>(row);
        figures.keySet().removeAll(columns);
        return figures;
    }
}
