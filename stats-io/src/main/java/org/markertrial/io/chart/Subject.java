package org.markertrial.io.chart;

import java.util.List;
import java.util.function.Predicate;
import org.markertrial.io.tree.Row;

/** A result that is to be drawn, with the words for its parts. {@code unit} follows the name of a time. */
record Subject(Row request, Row result, String unit) {
    List<Row> rows() {
        return result.table("rows");
    }

    boolean has(String part) {
        return result.has(part);
    }

    List<Row> table(String name) {
        return result.table(name);
    }

    /** Some of a table's rows. */
    List<Row> table(String name, Predicate<Row> kept) {
        return table(name).stream().filter(kept).toList();
    }

    /** The rows of a table that have one value in a column. */
    List<Row> table(String name, String column, String value) {
        return table(name, row -> row.text(column).equals(value));
    }

    String kind() {
        return result.text("kind");
    }

    Row design() {
        return result.part("design");
    }

    boolean isGraph() {
        return design().has("hypotheses");
    }

    /** What the data call an arm. */
    String arm(String treatment) {
        String label = result.part("labels").text(treatment);
        return label.isEmpty() || label.contains(" = ") ? Lettering.heading(treatment) : label;
    }

    /** A marker group, a population or a claim. A graph's names are the user's own. */
    String group(String name) {
        if (isGraph()) {
            return name;
        }
        String label = result.part("labels").text(name);
        return switch (name) {
            case "positive", "negative" ->
                "Marker-" + name
                        + (label.isEmpty() || label.matches("(?i)(marker.?)?(pos|neg|positive|negative|[+-])")
                                ? ""
                                : " (" + label + ")");
            case "overall", "all" -> "All patients";
            case "unknown" -> "Marker unknown";
            case "any" -> "Any claim";
            default -> Lettering.heading(name);
        };
    }

    /** With several endpoints, a graph labels each curve with its own, as in "os: high". */
    List<String> endpoints() {
        return table("measures").stream().map(row -> row.text("endpoint")).toList();
    }
}
