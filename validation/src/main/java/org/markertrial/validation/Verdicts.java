package org.markertrial.validation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Judges figures. A known difference is excused only while it matches the value expected instead, and a cell with an
 * value from the R scripts must match that whatever was printed. A match within a very wide tolerance counts for
 * nothing.
 */
public final class Verdicts {
    static final String AGREES = "agrees";
    static final String KNOWN = "differs (known)";
    static final String NEW = "DISAGREES";
    static final String NOT_CHECKED = "not checked";
    static final String NOT_CHECKABLE = "not checkable";

    /** The widest tolerance, as a share of the value, within which a match still means something. */
    private static final double WIDEST = 0.5;

    private static final String TOO_LOOSE =
            "Not checkable: the tolerance is more than half of the value, so a wrong result could match too.";

    private static final String NO_DATA =
            "Needs the prostate trial's data, published in Andrews and Herzberg (1985), Data, table 46.1.";

    private final Map<String, PrintedRow> independent = new HashMap<>();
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
        for (String file : List.of("independent", "expected", "protocols", "delayed", "adaptive")) {
            PrintedRow.load(file, 0)
                    .forEach(row -> independent.put(key(row.text("table"), row.text("row"), row.text("column")), row));
        }
        for (PrintedRow row : PrintedRow.load("differences", 0)) {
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
        String key = key(figure.table(), Integer.toString(figure.row()), figure.column());
        PrintedRow reference = value == null ? null : independent.get(key);
        String cause = causeOf.getOrDefault(key, causeOf.get(key(figure.table(), "all", figure.column())));
        String verdict = value == null ? NOT_CHECKED : verdict(figure, value, reference, cause != null);
        return new Row(
                paper,
                figure.table(),
                figure.row(),
                figure.column(),
                figure.setting() + (figure.isBound() ? " (printed as a bound: " + figure.printed() + ")" : ""),
                figure.printedValue(),
                value == null ? null : value.ours(),
                value == null ? null : figure.tolerance(),
                verdict,
                reference == null ? null : reference.get("expected"),
                switch (verdict) {
                    case KNOWN -> cause;
                    case NOT_CHECKED -> NO_DATA;
                    case NOT_CHECKABLE -> figure.agrees() ? TOO_LOOSE : TOO_LOOSE + " " + cause;
                    default -> null;
                });
    }

    /** However wide a tolerance is, a figure outside it fails. */
    private static String verdict(Figure figure, Figure.Value value, @Nullable PrintedRow reference, boolean hasCause) {
        boolean closeToExpected = false;
        if (reference != null) {
            double tolerance = 4 * Math.hypot(value.ourError(), reference.get("std_error"));
            if (!(Math.abs(value.ours() - reference.get("expected")) <= tolerance)) {
                return NEW;
            }
            closeToExpected = isNarrow(tolerance, reference.get("expected"));
        }
        if (figure.agrees()) {
            return closeToExpected || isNarrow(figure.tolerance(), figure.printedValue()) ? AGREES : NOT_CHECKABLE;
        }
        if (reference == null || !hasCause) {
            return NEW;
        }
        return closeToExpected ? KNOWN : NOT_CHECKABLE;
    }

    private static boolean isNarrow(double tolerance, double value) {
        return tolerance <= WIDEST * Math.abs(value);
    }
}
