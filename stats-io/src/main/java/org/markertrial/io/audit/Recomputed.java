package org.markertrial.io.audit;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.markertrial.io.request.Operation;
import org.markertrial.io.tree.Trees;

/** A request, with the result that was recorded for it and the one that it has now. */
record Recomputed(Map<String, Object> request, Map<String, Object> recorded, Map<String, Object> now) {
    private static final Pattern ROW = Pattern.compile("(\\w+)\\[(\\d+)](.*)");

    boolean is(Operation... operations) {
        return List.of(operations).contains(Operation.of(request));
    }

    /** The request's design, or those that it compares. */
    List<Map<String, Object>> designs() {
        return Trees.rows(Trees.list(request.get(is(Operation.COMPARE) ? "designs" : "design")));
    }

    /** Whether some design has one of these values for a setting. */
    boolean designHas(String setting, String... values) {
        return designs().stream().anyMatch(design -> List.of(values).contains(String.valueOf(design.get(setting))));
    }

    boolean testsOverall() {
        return designHas("type", "mast")
                || designHas("procedure", "fallback", "positive_then_overall", "overall_and_positive", "overall")
                || designHas("test", "common_effect");
    }

    /** Whether some design makes several tests, each with a claim of its own. */
    boolean testsSeparately() {
        return designHas("type", "mast", "subgroup") || designHas("test", "per_group");
    }

    boolean binary() {
        return "risk_difference".equals(recorded.get("measure")) || scenarioIs("binary");
    }

    boolean scenarioIs(String type) {
        return type.equals(Trees.map(request.get("scenario")).get("type"));
    }

    /** Whether the result has this warning now, and had not when it was recorded. */
    boolean gains(String code) {
        return Figures.warnings(now).contains(code) && !warned(code);
    }

    /** Whether a table of the recorded result has a row like this. */
    boolean recordedAny(String table, Predicate<Map<String, Object>> row) {
        return Trees.rows(recorded.get(table)).stream().anyMatch(row);
    }

    boolean monitored() {
        return designs().stream().anyMatch(design -> design.get("monitoring") != null);
    }

    /** Whether a design has interim looks, and the recorded figures were not simulated. */
    boolean ignoredLooks() {
        return monitored() && !recordedAny("rows", row -> row.get("n_low") != null);
    }

    /** Whether the default method has now left the formula for some row. */
    boolean leftTheFormula() {
        return "auto".equals(request.getOrDefault("method", "auto"))
                && Trees.rows(now.get("rows")).stream()
                        .anyMatch(row -> row.get("method") != null && !"formula".equals(row.get("method")));
    }

    /** A field's path within the result, with a row named by its claim or group: {@code rows[overall].estimate}. */
    String byClaim(String field) {
        String path = field.replaceFirst("^result\\.", "");
        Matcher row = ROW.matcher(path);
        if (!row.matches()) {
            return path;
        }
        List<Map<String, Object>> table = Trees.rows(recorded.get(row.group(1)));
        Map<String, Object> values = table.isEmpty() ? Map.of() : table.get(Integer.parseInt(row.group(2)) - 1);
        Object name = values.getOrDefault("claim", values.get("group"));
        return name == null ? path : row.group(1) + "[" + name + "]" + row.group(3);
    }

    /** Whether a field has changed by more than so much, relative to it above 1. */
    boolean moved(String field, double tolerance) {
        return Figures.differences(recorded, now, tolerance).stream()
                .anyMatch(difference -> difference.field().equals(field));
    }

    /** Whether a statement of the recorded result has these words. */
    boolean said(String words) {
        return Trees.list(Trees.map(recorded.get("account")).get("statements")).stream()
                .anyMatch(statement -> String.valueOf(statement).contains(words));
    }

    boolean warned(String code) {
        return Figures.warnings(recorded).contains(code);
    }

    /** Whether a design is so small that a simulated trial of it can leave a marker group without information. */
    boolean fewEvents() {
        double prevalence = Trees.map(request.get("scenario")).get("prevalence") instanceof Number share
                ? share.doubleValue()
                : 0.5;
        return recordedAny(
                "rows",
                row -> (row.get("events") != null ? row.get("events") : row.get("n")) instanceof Number count
                        && count.doubleValue() * Math.min(prevalence, 1 - prevalence) < 50);
    }
}
