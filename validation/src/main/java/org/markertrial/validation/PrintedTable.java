package org.markertrial.validation;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.table.Column;
import org.markertrial.io.table.CsvTable;
import org.markertrial.io.table.Table;

/** A table kept as a resource, each cell as it was printed. */
record PrintedTable(String name, List<Row> rows) {
    /** A row, counted from 1. */
    record Row(String table, int number, Map<String, String> cells) {
        String text(String column) {
            return cells.getOrDefault(column, "");
        }

        double get(String column) {
            return Double.parseDouble(text(column));
        }

        ByMarker groups(String prefix) {
            return new ByMarker(get(prefix + "_pos"), get(prefix + "_neg"));
        }

        /** The first columns, which say what was simulated. */
        String setting(int columns) {
            return cells.entrySet().stream()
                    .limit(columns)
                    .map(cell -> cell.getKey() + " " + cell.getValue())
                    .collect(Collectors.joining(", "));
        }
    }

    static PrintedTable load(String name) {
        Table table = CsvTable.readAll(TextSource.of(
                TextFiles.resource(PrintedTable.class, name + ".csv").getBytes(StandardCharsets.UTF_8), name));
        List<Row> rows = new ArrayList<>();
        for (int row = 0; row < table.size(); row++) {
            Map<String, String> cells = new LinkedHashMap<>();
            for (Column column : table.columns()) {
                cells.put(column.name(), Objects.requireNonNullElse(column.display(column.values()[row]), ""));
            }
            rows.add(new Row(name, row + 1, cells));
        }
        return new PrintedTable(name, rows);
    }
}
