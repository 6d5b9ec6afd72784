package org.markertrial.io.request;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads a graph. Weights and transitions are in the order of the hypotheses, or under their names. */
final class GraphReader {
    private GraphReader() {}

    /** Reads the hypotheses and their levels, and leaves the other settings to the binder. */
    static Design read(Fields fields, Binder<Design> binder, double usualAlpha) {
        List<GraphDesign.Hypothesis> hypotheses =
                Require.some("hypotheses", fields.named("hypotheses"), Limits.HYPOTHESES).stream()
                        .map(GraphReader::hypothesis)
                        .toList();
        List<String> names =
                hypotheses.stream().map(GraphDesign.Hypothesis::name).toList();
        Object given = fields.has("transitions") || names.size() > 1 ? fields.required("transitions") : List.of(0);
        GraphDesign.Shortcut shortcut =
                given instanceof String ? Fields.toChoice("transitions", given, GraphDesign.Shortcut.class) : null;
        Require.that(
                !fields.has("alphas") || !fields.has("weights"), "alphas", "Give `alphas` or `weights`, not both.");
        List<Double> alphas = fields.has("alphas") ? shares("alphas", fields.raw("alphas"), names) : null;
        double alpha =
                alphas != null ? familyWiseLevel(fields, alphas, names.size()) : fields.number("alpha", usualAlpha);
        List<Double> weights = alphas != null
                ? alphas.stream().map(each -> each / alpha).toList()
                : fields.has("weights") || (shortcut == null && names.size() > 1)
                        ? shares("weights", fields.required("weights"), names)
                        : Objects.requireNonNullElse(shortcut, GraphDesign.Shortcut.FIXED_SEQUENCE)
                                .weights(names.size());
        Require.that(
                shortcut != GraphDesign.Shortcut.FIXED_SEQUENCE
                        || weights.stream().skip(1).allMatch(weight -> weight == 0),
                alphas != null ? "alphas" : "weights",
                "A fixed sequence gives all the level to its first hypothesis. For another split, use \"fallback\".");
        List<GraphDesign.Arm> arms = arms(fields);
        Require.that(
                arms.isEmpty() || !fields.has("p_treated"),
                "p_treated",
                "`arms` set the allocation, so leave `p_treated` out.");
        return binder.with("hypotheses", hypotheses)
                .with("arms", arms)
                .with("weights", weights)
                .with("transitions", shortcut != null ? shortcut.transitions(weights) : rows(given, names))
                .with("alpha", alpha)
                .read(fields);
    }

    /** Each ratio under its arm's name, or a list of a `name` and a `ratio` for each. */
    private static List<GraphDesign.Arm> arms(Fields fields) {
        Object given = fields.raw("arms");
        if (Trees.list(given).isEmpty()) {
            return List.of();
        }
        Require.that(
                Trees.list(given).stream().allMatch(Map.class::isInstance),
                "arms",
                "`arms` must have each arm's allocation ratio under its name, with control first, such as control = 1, mono = 1 and combo = 1.");
        Map<String, Object> named = new LinkedHashMap<>(Trees.map(given));
        named.replaceAll((name, ratio) -> ratio instanceof Map ? ratio : Trees.pairs("ratio", ratio));
        return new Fields("design", Trees.pairs("arms", named.isEmpty() ? given : named))
                .named("arms").stream()
                        .map(arm -> new GraphDesign.Arm(
                                arm.name(),
                                Fields.toNumber(
                                        "arms", arm.allowing("name", "ratio").raw("ratio"))))
                        .toList();
    }

    /** The sum of the hypotheses' own levels as they were written, so that 0.005 and 0.02 make 0.025. */
    private static double familyWiseLevel(Fields fields, List<Double> alphas, int hypotheses) {
        Require.that(
                alphas.size() == hypotheses,
                "alphas",
                "`alphas` has " + Words.count(alphas.size(), "value") + ", but needs one for each hypothesis ("
                        + hypotheses + ").");
        double total = GraphDesign.total(alphas);
        double alpha = fields.number("alpha", total);
        Require.that(
                Math.abs(total - alpha) <= 1e-9 * alpha,
                "alphas",
                "The `alphas` add up to " + Words.exact(total) + ", but `alpha` is " + Words.exact(alpha)
                        + ". Leave `alpha` out, or make them agree.");
        return total;
    }

    static GraphDesign.Hypothesis hypothesis(Fields fields) {
        return Binder.like(GraphDesign.Hypothesis.of("h", "y"))
                .with("name", fields.name())
                .reading("endpoint", own -> Fields.toText("endpoint", own.required("endpoint")))
                .readWhole(fields);
    }

    /** A hypothesis that is not named gets none. */
    private static List<Double> shares(String key, @Nullable Object value, List<String> names) {
        return Fields.toNumbers(key, Fields.inOrder(key, value, names, 0));
    }

    private static List<List<Double>> rows(Object value, List<String> names) {
        return Fields.inOrder("transitions", value, names, Map.of()).stream()
                .map(row -> shares("transitions", row, names))
                .toList();
    }
}
