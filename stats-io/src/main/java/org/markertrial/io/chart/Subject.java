package org.markertrial.io.chart;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.markertrial.api.internal.Words;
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

    /** The names of the design's arms, control first, if it gives them any. */
    List<String> arms() {
        return design().table("arms").stream().map(arm -> arm.text("name")).toList();
    }

    /** What the data, or else the design, call an arm. */
    String arm(String treatment) {
        String label = result.part("labels").text(treatment);
        if (!label.isEmpty() && !label.contains(" = ")) {
            return label;
        }
        int place = place(treatment);
        return arms().isEmpty() ? Lettering.heading(treatment) : arms().get(place < 2 ? 1 - place : place);
    }

    /** An arm's place in a palette: the first experimental arm, control, and then any others. */
    int place(String treatment) {
        return List.of("control", "unguided").contains(treatment)
                ? 1
                : arms().indexOf(treatment) > 1 ? arms().indexOf(treatment) : 0;
    }

    Optional<Row> hypothesis(String claim) {
        return Row.find(design().table("hypotheses"), "name", claim);
    }

    /** That of a hypothesis or a band, such as "os", or "os for mono". */
    static String comparison(Row row) {
        return row.text("endpoint") + (row.has("arm") ? " for " + row.text("arm") : "");
    }

    /** The level that a graph's hypothesis holds at a weight. */
    String alpha(double weight) {
        return Words.number(weight * design().number("alpha"), 4);
    }

    /** The one with which a hypothesis starts. */
    String firstAlpha(String claim) {
        List<String> names = design().table("hypotheses").stream()
                .map(row -> row.text("name"))
                .toList();
        return alpha(design().numbers("weights").get(names.indexOf(claim)));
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
