package org.markertrial.io.request;

import java.util.List;
import org.markertrial.io.tree.Row;

/** A comparison, or a grid of them, with what its figures and its recommendation both ask of it. */
public record Compared(Row request, List<Row> rows) {
    /** Whether the designs are set at one power, so that their sizes are what is compared. */
    public boolean bySize() {
        return !request.has("n");
    }

    /** Whether that was done at several powers or sizes. */
    public boolean atSeveral() {
        return request.numbers(bySize() ? "power" : "n").size() > 1;
    }

    /** Designs are not sized for their negatives, and a claim there may be a false one, so those rows are not ranked. */
    public List<Row> ranked() {
        return rows.stream()
                .filter(row -> !row.text("hypothesis").endsWith("in marker-negative patients"))
                .toList();
    }

    /** Whether a row's design has a note, which may stand under another hypothesis. */
    public boolean noted(Row row) {
        return rows.stream()
                .anyMatch(other -> other.has("note")
                        && other.text("design").equals(row.text("design"))
                        && other.text("test").equals(row.text("test")));
    }

    /** What follows a design's name: its test, if it is listed with several under the row's hypothesis. */
    public String qualifier(Row row) {
        boolean several = rows.stream()
                .anyMatch(other -> other.text("design").equals(row.text("design"))
                        && other.text("hypothesis").equals(row.text("hypothesis"))
                        && !other.text("test").equals(row.text("test")));
        return several ? " (" + row.text("test") + ")" : "";
    }
}
