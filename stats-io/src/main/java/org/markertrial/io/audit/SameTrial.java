package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Requests;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.table.BandColumn;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/**
 * Holds an analysis to the trial that an earlier record describes.
 *
 * @param earlier that record's request
 * @param source what messages call the record, such as "the `previous` look"
 * @param leftOut the reasons for which that record left patients out
 */
record SameTrial(Map<String, Object> earlier, String source, Set<String> leftOut) {

    /** The parts that a column can play without being named, and so are compared only if it is. */
    private static final List<String> PARTS = List.of("response", "time", "treatment", "marker", "strategy");

    /** The analysis, with what its design leaves to a size filled in. The design must otherwise be the record's. */
    Map<String, Object> design(Map<String, Object> analysis) {
        Map<String, Object> before = Requests.design(earlier);
        Map<String, Object> design = Requests.design(analysis);
        inherit(design, before, "stage1_events");
        inherit(Trees.map(design.get("monitoring")), Trees.map(before.get("monitoring")), "beta");
        keepAim(rule(design), rule(before));
        // What the trial's own size expected stands in place of what any other did.
        Map<String, Object> monitoring = Trees.map(design.get("monitoring"));
        Map<String, Object> planned = Trees.map(before.get("monitoring"));
        inherit(planned, monitoring, "information");
        if (!monitoring.isEmpty()) {
            monitoring.put("information", planned.get("information"));
        }
        keepTest(design, before);
        for (Map<String, Object> hypothesis : Trees.rows(design.get("hypotheses"))) {
            Trees.rows(before.get("hypotheses")).stream()
                    .filter(same -> Objects.equals(same.get("name"), hypothesis.get("name")))
                    .forEach(same -> keepTest(hypothesis, same));
        }
        // A setting that the design leaves to the engine is not compared.
        Map<String, Object> stated = new LinkedHashMap<>(design);
        stated.remove("alpha_positive", null);

        if (before.get("stage1_events") == null) {
            stated.remove("stage1_events");
        }
        List<Differences.Difference> changed = new ArrayList<>(Differences.between(stated, before, "", 1e-12));
        // A cut may have lost the events of a hypothesis.
        Differences.between(planned.get("looks"), monitoring.get("looks"), "monitoring.looks", 1e-12)
                .forEach(lost -> changed.add(new Differences.Difference(
                        lost.field(), /* recorded= */ lost.recomputed(), /* recomputed= */ lost.recorded())));
        if (!changed.isEmpty()) {
            Differences.Difference first = changed.get(0);
            throw new InvalidInputException(
                    "design",
                    "The design is not that of " + source + ": `" + first.field() + "` is " + first.recorded()
                            + ", but was " + first.recomputed() + ".");
        }
        return Trees.with(analysis, "design", design);
    }

    private static Map<String, Object> rule(Map<String, Object> design) {
        return Trees.map(Trees.map(design.get("monitoring")).get("resize"));
    }

    /** A rule for the size keeps what the trial's own plan filled in. */
    private static void keepAim(Map<String, Object> rule, Map<String, Object> planned) {
        inherit(rule, planned, "power");
        inherit(rule, planned, "claim");
        Stream.of("std_error", "shares").filter(rule::containsKey).forEach(key -> rule.put(key, planned.get(key)));
    }

    /** A trial keeps the test that it was planned or begun with. */
    private static void keepTest(Map<String, Object> settings, Map<String, Object> before) {
        if (before.get("test") != null) {
            settings.replace("test", "auto", before.get("test"));
        }
    }

    private static void inherit(Map<String, Object> settings, Map<String, Object> before, String key) {
        if (settings.containsKey(key) && settings.get(key) == null) {
            settings.put(key, before.get(key));
        }
    }

    /** Every look must make the same test of the same outcome, or the level that has been spent means nothing. */
    void requireSameColumns(Map<String, Object> analysis) {
        if (earlier.get("columns") == null || analysis.get("columns") == null) {
            return;
        }
        for (Map<String, Object> before : Mapping.each(earlier)) {
            for (Map<String, Object> now : Mapping.each(analysis)) {
                if (now.get("name") == null || now.get("name").equals(before.get("name"))) {
                    requireSameColumns(new Fields("columns", before), new Fields("columns", now));
                }
            }
        }
    }

    private void requireSameColumns(Fields before, Fields now) {
        for (String part : Stream.concat(
                        PARTS.stream().filter(key -> now.has(key) && before.has(key)),
                        Stream.of("strata", "covariates"))
                .toList()) {
            Require.that(
                    folded(now.texts(part)).equals(folded(before.texts(part))),
                    part,
                    "`" + part + "` is " + shown(now.texts(part)) + ", but was " + shown(before.texts(part)) + " at "
                            + source
                            + ". Every look must make the same analysis. If a column was only renamed, give it its earlier name.");
        }
        Fields filters = new Fields("where", Trees.map(now.raw("where")));
        Fields earlierFilters = new Fields("where", Trees.map(before.raw("where")));
        for (String column : filters.given().keySet()) {
            Require.that(
                    !earlierFilters.has(column)
                            || before.texts("stage").contains(column)
                            || folded(filters.texts(column)).equals(folded(earlierFilters.texts(column))),
                    "where",
                    "The rows are those whose `" + column + "` is " + shown(filters.texts(column)) + ", but it was "
                            + shown(earlierFilters.texts(column)) + " at " + source
                            + ". Every look must analyse the same outcome in the same population. If that column only tells the data cuts apart, choose the rows beforehand.");
        }
        Require.that(
                !before.has("marker")
                        || !now.has("marker")
                        || BandColumn.cutPoints(before).equals(BandColumn.cutPoints(now)),
                "cut_points",
                "`cut_points` must be given as they were at " + source + ".");
        for (List<String> keys : Mapping.SIDES) {
            if (before.texts(keys.get(0)).equals(now.texts(keys.get(0)))) {
                // If every patient was on a named side, a code that is added now was nobody's then.
                boolean mayGrow = before.has(keys.get(1))
                        && before.has(keys.get(2))
                        && leftOut.stream().noneMatch(reason -> reason.contains("other " + keys.get(0)));
                for (String side : keys.subList(1, 3)) {
                    Require.that(
                            codes(now, side).containsAll(codes(before, side))
                                    && (mayGrow || codes(before, side).containsAll(codes(now, side))),
                            side,
                            "`" + side + "` must be given as it was at " + source + ": "
                                    + (before.has(side)
                                            ? Words.list(codes(before, side), "and") + "."
                                            : "not at all."));
                }
            }
        }
    }

    /** The values of one side, each after its arm's name if it has one. */
    private static List<String> codes(Fields columns, String side) {
        return !(columns.raw(side) instanceof Map)
                ? columns.texts(side)
                : Trees.map(columns.raw(side)).entrySet().stream()
                        .flatMap(arm -> Fields.toTexts(side, arm.getValue()).stream()
                                .map(value -> arm.getKey() + " = " + value))
                        .toList();
    }

    private static Set<String> folded(List<String> names) {
        return names.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }

    private static String shown(List<String> names) {
        return names.isEmpty() ? "none" : Words.quoted(names);
    }
}
