package org.markertrial.io.view;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** The tables that adaptive enrichment adds to a result, cut down to what is read. */
final class EnrichmentView {
    private EnrichmentView() {}

    static boolean isOf(Map<String, Object> result) {
        return Trees.map(result.get("design")).containsKey("intersection_test");
    }

    /** The options that the rule can make. */
    static List<Map<String, Object>> selection(Map<String, Object> result) {
        return GraphView.columns(
                        result.get("selection"),
                        "n",
                        "population",
                        "probability",
                        "std_error",
                        "patients",
                        "screened",
                        "events",
                        "duration")
                .stream()
                .filter(row -> Fields.toNumber("probability", row.get("probability")) > 0)
                .toList();
    }

    /** Each adjusted estimate, beside the naive one. */
    static List<Map<String, Object>> adjusted(Map<String, Object> result) {
        List<Map<String, Object>> claims = Trees.rows(result.get("rows"));
        return Trees.rows(result.get("adjusted")).stream()
                .map(row -> Trees.pairs(
                        "claim",
                        row.get("claim"),
                        "naive",
                        claims.stream()
                                .filter(own -> Objects.equals(own.get("claim"), row.get("claim")))
                                .findFirst()
                                .orElseThrow()
                                .get("estimate"),
                        "estimate",
                        row.get("estimate"),
                        "conf_low",
                        row.get("conf_low"),
                        "conf_high",
                        row.get("conf_high")))
                .toList();
    }
}
