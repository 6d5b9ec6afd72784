package org.markertrial.io.view;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.tree.Trees;

/** The tables of a graph's results, cut down to what is read. The result itself keeps every column. */
final class GraphView {
    private GraphView() {}

    static boolean isOf(Map<String, Object> result) {
        return Trees.map(result.get("design")).containsKey("hypotheses");
    }

    /** Those of these columns that the rows have. The endpoint and the size are left out where they never differ. */
    static List<Map<String, Object>> columns(@Nullable Object table, String... names) {
        List<Map<String, Object>> rows = Trees.rows(table);
        List<String> shown = Stream.of(names)
                .filter(name -> !Set.of("endpoint", "n").contains(name)
                        || rows.stream().map(row -> row.get(name)).distinct().count() > 1)
                .toList();
        return rows.stream()
                .map(row -> {
                    Map<String, Object> kept = new LinkedHashMap<>();
                    shown.forEach(name -> kept.put(name, row.get(name)));
                    return kept;
                })
                .toList();
    }

    static List<Map<String, Object>> rows(String kind, List<Map<String, Object>> rows) {
        return switch (kind) {
            case "analysis" ->
                columns(
                        rows,
                        "claim",
                        "estimate",
                        "conf_low",
                        "conf_high",
                        "p_value",
                        "p_classical",
                        "adjusted_p",
                        "rejected",
                        "basis");
            case "boundaries" ->
                columns(
                        rows,
                        "intersection",
                        "claim",
                        "weight",
                        "look",
                        "information",
                        "z",
                        "p_value",
                        "alpha_spent",
                        "effect",
                        "inefficacy_z",
                        "inefficacy_effect");
            default -> rows;
        };
    }

    static List<Map<String, Object>> coverage(Map<String, Object> result) {
        return columns(
                result.get("bands"),
                "design",
                "n",
                "band",
                "endpoint",
                "effect",
                "benefits",
                "probability",
                "std_error");
    }

    static List<Map<String, Object>> bands(Map<String, Object> result) {
        return columns(
                        result.get("bands"),
                        "band",
                        "endpoint",
                        "events",
                        "estimate",
                        "conf_low",
                        "conf_high",
                        "p_value",
                        "claims")
                .stream()
                .map(row -> "".equals(row.get("claims")) ? Trees.with(row, "claims", "none") : row)
                .toList();
    }

    static boolean approximate(Map<String, Object> result) {
        return Trees.rows(result.get("bands")).stream().anyMatch(row -> Boolean.TRUE.equals(row.get("approximate")));
    }

    /** The look whose data are tested is shown only if some test goes back to an earlier one. */
    static List<Map<String, Object>> path(Map<String, Object> result) {
        List<Map<String, Object>> path = Trees.rows(result.get("path"));
        boolean looks = path.stream().anyMatch(step -> step.get("information") != null);
        boolean back = path.stream().anyMatch(step -> !Objects.equals(step.get("look"), step.get("data_look")));
        return columns(
                path,
                "claim",
                looks ? "look" : "",
                back ? "data_look" : "",
                "weight",
                "alpha",
                "information",
                "level",
                "p_value",
                "significant",
                "held_by");
    }
}
