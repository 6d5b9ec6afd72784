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

/**
 * A row of a table that is kept as a resource, each cell as it was printed.
 *
 * @param number counted from 1
 * @param setting the first cells in words, which say what was computed
 */
record PrintedRow(String table, int number, String setting, Map<String, String> cells) {
    /** The rows of a table whose first {@code settings} columns describe each row. */
    static List<PrintedRow> load(String name, int settings) {
        Table table = parse(TextFiles.resource(PrintedRow.class, name + ".csv"), name);
        List<PrintedRow> rows = new ArrayList<>();
        for (int row = 0; row < table.size(); row++) {
            Map<String, String> cells = new LinkedHashMap<>();
            for (Column column : table.columns()) {
                cells.put(column.name(), Objects.requireNonNullElse(column.display(column.values()[row]), ""));
            }
            String setting = cells.entrySet().stream()
                    .limit(settings)
                    .map(cell -> cell.getKey() + " " + cell.getValue())
                    .collect(Collectors.joining(", "));
            rows.add(new PrintedRow(name, row + 1, setting, cells));
        }
        return rows;
    }

    static Table parse(String csv, String name) {
        return CsvTable.readAll(TextSource.of(csv.getBytes(StandardCharsets.UTF_8), name));
    }

    /** Empty if the cell is, or if the table has no such column. */
    String text(String column) {
        return cells.getOrDefault(column, "");
    }

    double get(String column) {
        return Double.parseDouble(text(column));
    }

    ByMarker groups(String prefix) {
        return new ByMarker(get(prefix + "_pos"), get(prefix + "_neg"));
    }

    /** One of its cells, beside our value. */
    Figure figure(String column, Figure.Value value) {
        return new Figure(table, number, column, setting, text(column), value);
    }

    /** A computed cell that the report lists under another table and name. */
    Figure figure(String column, double value, String otherTable, String name, String otherSetting) {
        return new Figure(otherTable, number, name, otherSetting, text(column), Figure.Value.exact(value));
    }
}
