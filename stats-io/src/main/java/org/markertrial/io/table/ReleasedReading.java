package org.markertrial.io.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.markertrial.io.tree.Trees;

/**
 * A request and a table that give what release 0.1.0 made of some data. A replay needs them to tell data that were
 * misread from data that have changed.
 */
public record ReleasedReading(Map<String, Object> request, Table table) {
    /** That release decoded a status after filtering, and took any point for a decimal mark, so there are several. */
    public static Stream<ReleasedReading> candidates(Map<String, Object> request, Table table) {
        List<Column> columns = table.columns().stream()
                .map(column -> withoutLabels(folded(column), request))
                .toList();
        Table asReleased = new Table(columns, table.names(), table.origin());
        return Stream.of(
                        request,
                        Mapping.with(request, "event_value", "1"),
                        Mapping.with(request, "event_value", "2"),
                        Mapping.with(request, "decimal", "."))
                .map(reading -> new ReleasedReading(reading, asReleased));
    }

    /** That release dropped a data frame's level "NA". This is the request that keeps it. */
    public static Map<String, Object> corrected(Map<String, Object> request, Table table) {
        if (!table.origin().frame()) {
            return request;
        }
        Map<String, Object> columns = Trees.map(request.get("columns"));
        Map<String, Object> keep = new LinkedHashMap<>();
        Stream.of("strata", "covariates")
                .flatMap(part -> Trees.list(columns.get(part)).stream())
                .map(name -> table.find(String.valueOf(name)))
                .forEach(column -> {
                    if (column != null && column.text() && !Numbers.anyIn(column, column.allRows())) {
                        keep.put(column.name(), List.of("NA"));
                    }
                });
        return keep.isEmpty() ? request : Mapping.with(request, "keep", keep);
    }

    /** Texts that differed only in case, or in how a number was written, were one. */
    private static Column folded(Column column) {
        List<String> texts = column.texts();
        if (texts == null) {
            return column;
        }
        Map<String, Double> first = new HashMap<>();
        double[] codes = column.mapped(value -> Double.isNaN(value)
                ? value
                : first.computeIfAbsent(Lookup.spelling(column.cell(value)), spelling -> value));
        return Column.ofTexts(column.name(), codes, texts);
    }

    /** Labels on 0 and 1 counted only where an argument named one. */
    private static Column withoutLabels(Column column, Map<String, Object> request) {
        Map<String, Object> columns = Trees.map(request.get("columns"));
        boolean byNumber = Role.ALL.stream()
                .anyMatch(role ->
                        Trees.list(columns.get(role.argument())).contains(column.name()) && !role.isNamedIn(columns));
        return byNumber && Arrays.stream(column.values()).noneMatch(value -> value < 0 || value > 1)
                ? column.withLabels(Map.of())
                : column;
    }
}
