package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Ties;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads a graph. Weights and transitions are in the order of the hypotheses, or under their names. */
final class GraphReader {
    static final List<String> KEYS = List.of(
            "type",
            "hypotheses",
            "weights",
            "transitions",
            "alpha",
            "test",
            "look_back",
            "p_treated",
            "monitoring",
            "randomization",
            "ties",
            "bands",
            "timed_by");

    private GraphReader() {}

    static GraphDesign read(Fields fields) {
        fields.allowing(KEYS);
        List<GraphDesign.Hypothesis> hypotheses =
                Require.some("hypotheses", fields.named("hypotheses"), Limits.HYPOTHESES).stream()
                        .map(GraphReader::hypothesis)
                        .toList();
        List<String> names =
                hypotheses.stream().map(GraphDesign.Hypothesis::name).toList();
        Object given = fields.has("transitions") || names.size() > 1 ? fields.required("transitions") : List.of(0);
        GraphDesign.Shortcut shortcut =
                given instanceof String ? Fields.toChoice("transitions", given, GraphDesign.Shortcut.class) : null;
        List<Double> weights = fields.has("weights") || (shortcut == null && names.size() > 1)
                ? shares("weights", fields.required("weights"), names)
                : Objects.requireNonNullElse(shortcut, GraphDesign.Shortcut.FIXED_SEQUENCE)
                        .weights(names.size());
        Require.that(
                shortcut != GraphDesign.Shortcut.FIXED_SEQUENCE
                        || weights.stream().skip(1).allMatch(weight -> weight == 0),
                "weights",
                "A fixed sequence gives all the level to its first hypothesis. For other `weights`, use \"fallback\".");
        return new GraphDesign(
                hypotheses,
                weights,
                shortcut != null ? shortcut.transitions(weights) : rows(given, names),
                fields.number("alpha", 0.025),
                fields.choice("test", GraphDesign.Test.BONFERRONI),
                fields.flag("look_back"),
                fields.number("p_treated", 0.5),
                Designs.monitoring(fields.raw("monitoring")),
                Designs.randomization(fields.raw("randomization")),
                fields.choice("ties", Ties.EFRON),
                fields.texts("bands"),
                fields.text("timed_by"));
    }

    static GraphDesign.Hypothesis hypothesis(Fields fields) {
        fields.allowing("name", "endpoint", "bands", "monitoring", "guard", "at");
        return new GraphDesign.Hypothesis(
                fields.name(),
                Fields.toText("endpoint", fields.required("endpoint")),
                fields.texts("bands"),
                Designs.monitoring(fields.raw("monitoring")),
                fields.optionalNumber("guard"),
                fields.integers("at"));
    }

    /** A hypothesis that is not named gets none. */
    private static List<Double> shares(String key, @Nullable Object value, List<String> names) {
        if (!(value instanceof Map)) {
            return Fields.toNumbers(key, value);
        }
        Fields named = new Fields(key, value).allowing(names);
        return names.stream()
                .map(name -> named.has(name) ? Fields.toNumber(key, named.raw(name)) : 0)
                .toList();
    }

    private static List<List<Double>> rows(Object value, List<String> names) {
        if (!(value instanceof Map)) {
            return Trees.list(value).stream()
                    .map(row -> shares("transitions", row, names))
                    .toList();
        }
        Fields named = new Fields("transitions", value).allowing(names);
        return names.stream()
                .map(name -> shares("transitions", named.has(name) ? named.raw(name) : Map.of(), names))
                .toList();
    }
}
