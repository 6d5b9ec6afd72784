package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.markertrial.io.request.Document;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.seal.Differences.Difference;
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

    /** The place of a flat maximum moves with the root of any rounding, and so does all that is computed there. */
    static boolean atAMaximum(AuditRecord record) {
        return Set.of("optimum", "worst_case")
                .contains(String.valueOf(record.result().get("kind")));
    }

    /** The figures that differ, then the warnings that only one of the results has. */
    static List<Difference> differences(AuditRecord record, Document now, double tolerance) {
        Map<String, Object> recorded = figures(record.result());
        LATER_FILLED.forEach(table -> recorded.remove(table, List.of()));
        double within = atAMaximum(record) ? Math.max(tolerance, AT_A_MAXIMUM) : tolerance;
        List<Difference> differences =
                new ArrayList<>(Differences.between(recorded, figures(record.comparable(now)), "result", within));
        Map<String, Difference> warnings = new TreeMap<>();
        for (String code : warnings(Document.of(record.tree()))) {
            warnings.put(code, new Difference(WARNING + code, WARNED, "not warned"));
        }
        for (String code : warnings(now)) {
            if (warnings.remove(code) == null) {
                warnings.put(code, new Difference(WARNING + code, "not warned", WARNED));
            }
        }
        differences.addAll(warnings.values());
        return differences;
    }

    private static Set<String> warnings(Document document) {
        return document.warnings().stream()
                .map(warning -> String.valueOf(warning.get("code")))
                .collect(Collectors.toSet());
    }

    private static Map<String, Object> figures(Map<String, Object> result) {
        Map<String, Object> figures = new LinkedHashMap<>(result);
        figures.put("working", Trees.map(figures.remove("account")).get("working"));
        figures.remove("protocol");
        PROSE.forEach((table, columns) -> figures.computeIfPresent(table, (key, rows) -> without(rows, columns)));
        return figures;
    }

    private static List<Map<String, Object>> without(Object table, Set<String> columns) {
        List<Map<String, Object>> rows = Trees.rows(Trees.plain(table));
        rows.forEach(copy -> copy.keySet().removeAll(columns));
        return rows;
    }
}
