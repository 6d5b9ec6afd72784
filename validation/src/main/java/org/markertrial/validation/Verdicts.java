package org.markertrial.validation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Judges figures. A known difference is excused only while it matches the value expected instead, and a cell with an
 * independent value must match that whatever was printed.
 */
public final class Verdicts {
    static final String AGREES = "agrees";
    static final String KNOWN = "differs (known)";
    static final String NEW = "DISAGREES";
    static final String NOT_CHECKED = "not checked";

    private static final String NO_DATA =
            "Needs the prostate trial's data, published in Andrews and Herzberg (1985), Data, table 46.1.";

    private final Map<String, PrintedTable.Row> independent = new HashMap<>();
    private final Map<String, String> causeOf = new HashMap<>();

    /** One row of the report. */
    public record Row(
            String paper,
            String table,
            int row,
            String column,
            String setting,
            double printed,
            @Nullable Double recomputed,
            @Nullable Double tolerance,
            String verdict,
            @Nullable Double expected,
            @Nullable String cause) {}

    Verdicts() {
        for (String file : List.of("independent", "expected")) {
            PrintedTable.load(file)
                    .rows()
                    .forEach(row -> independent.put(key(row.text("table"), row.text("row"), row.text("column")), row));
        }
        for (PrintedTable.Row row : PrintedTable.load("differences").rows()) {
            for (String number : row.text("rows").split(" ", -1)) {
                for (String column : row.text("columns").split(" ", -1)) {
                    causeOf.put(key(row.text("table"), number, column), row.text("cause"));
                }
            }
        }
    }

    private static String key(String table, String row, String column) {
        return table + "/" + row + "/" + column;
    }

    Row judge(String paper, Figure figure) {
        Figure.Value value = figure.value();
        String setting = figure.setting() + (figure.isBound() ? " (printed as a bound: " + figure.printed() + ")" : "");
        if (value == null) {
            return new Row(
                    paper,
                    figure.table(),
                    figure.row(),
                    figure.column(),
                    setting,
                    figure.printedValue(),
                    null,
                    null,
                    NOT_CHECKED,
                    null,
                    NO_DATA);
        }
        String key = key(figure.table(), Integer.toString(figure.row()), figure.column());
        PrintedTable.Row reference = independent.get(key);
        String cause = causeOf.getOrDefault(key, causeOf.get(key(figure.table(), "all", figure.column())));
        boolean asExpected = reference != null
                && Math.abs(value.ours() - reference.get("expected"))
                        <= 4 * Math.hypot(value.ourError(), reference.get("std_error"));
        String verdict = figure.agrees()
                ? (reference == null || asExpected ? AGREES : NEW)
                : asExpected && cause != null ? KNOWN : NEW;
        return new Row(
                paper,
                figure.table(),
                figure.row(),
                figure.column(),
                setting,
                figure.printedValue(),
                value.ours(),
                figure.tolerance(),
                verdict,
                reference == null ? null : reference.get("expected"),
                verdict.equals(KNOWN) ? cause : null);
    }
}
