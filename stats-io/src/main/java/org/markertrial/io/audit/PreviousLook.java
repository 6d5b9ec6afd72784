package org.markertrial.io.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Parameters;
import org.markertrial.io.request.Requests;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** The record of an interim analysis, from which the next look and a conditional power take what they need. */
public final class PreviousLook {
    /** What the record says, and so must not be said again. */
    private static final List<String> HANDED_ON = List.of(
            "planned",
            "earlier",
            "first",
            "positive_crossed",
            "decided",
            "measure",
            "measures",
            "shared",
            "bands",
            "interim",
            "selected",
            "resized");

    private final Map<String, Object> request;
    private final Map<String, Object> interim;

    /** The statistics seen so far, with their boundaries. */
    private final List<Map<String, Object>> path;

    /** How the latest look at patients read them. A look at published results passes this on. */
    private final Row data;

    private PreviousLook(AuditRecord record, Row result) {
        request = Migration.asMade(record.request());
        interim = result.part("interim").values();
        path = Trees.rows(result.values().get("observed_path")).stream()
                .filter(point -> point.get("z") != null)
                .toList();
        data = !Operation.of(request).needsData()
                ? new Row(request).part(Parameters.EARLIER)
                : new Row(Trees.pairs(
                        "columns",
                        request.get("columns"),
                        "measure",
                        request.get("measure"),
                        "parameters",
                        record.data().get("parameters"),
                        "left_out",
                        result.table("excluded").stream()
                                .map(left -> left.text("reason"))
                                .toList()));
    }

    /** {@code argument} is what messages call the record. */
    public static PreviousLook of(AuditRecord record, String argument, Requests requests) {
        String name = "`" + argument + "`";
        Require.that(
                record.intact(),
                argument,
                name + " has been edited since it was written: its checksum does not match.");
        Operation operation = Operation.of(record.request());
        Require.that(
                operation == Operation.ANALYZE || operation == Operation.ANALYZE_SUMMARY,
                argument,
                name + " must be an analysis, not the result of `" + Words.label(operation) + "`.");
        Map<String, Object> design = Trees.map(record.request().get("design"));
        Require.that(
                design.get("monitoring") != null || design.containsKey("hypotheses") || design.containsKey("interim"),
                argument,
                name + " is of a design without `monitoring`.");
        Map<String, Object> result = Trees.map(record.tree().get("result"));
        if (!result.containsKey("interim")) {
            Require.that(
                    !operation.needsData() || record.table() != null,
                    argument,
                    name
                            + " comes from a release that handed nothing on, and does not hold the patients' rows. Analyse that look again.");
            result = requests.run(Migration.asMade(record.request()), record.table(), Execution.standard())
                    .result();
        }
        Require.that(
                result.get("interim") != null,
                argument,
                name + " is of the look at which the trial ended, so nothing comes after it.");
        return new PreviousLook(record, new Row(result));
    }

    /** The request of the next analysis, with the earlier looks and their decisions filled in. */
    public Map<String, Object> next(Map<String, Object> asked) {
        Require.that(
                Operation.of(asked) != Operation.STATUS,
                "previous",
                "A blinded view cannot follow an analysis, which has seen the arms. Give the trial's size or power as `planned`.");
        SameTrial trial = new SameTrial(
                Trees.with(request, "columns", data.values().get("columns")),
                "the `previous` look",
                Set.copyOf(data.texts("left_out")));
        Map<String, Object> analysis = trial.design(asked);
        trial.requireSameColumns(analysis);
        Map<String, Object> given =
                analysis.get("look") == null ? Map.of() : Fields.toMap("look", analysis.get("look"));
        Map<String, Object> look = new LinkedHashMap<>(Trees.map(interim.get("next_look")));
        if (!Operation.of(analysis).needsData()) {
            look.remove("n");
        }
        for (String key : HANDED_ON) {
            // A plan that serves every look keeps its `planned`.
            Require.that(
                    given.get(key) == null || key.equals("planned"),
                    key,
                    "`" + key + "` comes from `previous`, so leave it out.");
        }
        if (given.get("planned") != null) {
            Require.that(
                    Requests.planned(analysis).equals(Requests.planned(Trees.with(analysis, "look", look))),
                    "planned",
                    "`planned` is not that of the `previous` look. The level that has been spent rests on it, so it cannot change.");
        }
        given.forEach((key, value) -> {
            if (key.equals("variances")) {
                // Published results add the present look's to the earlier ones.
                look.merge(
                        key,
                        value,
                        (earlier, now) -> Stream.concat(Trees.list(earlier).stream(), Trees.list(now).stream())
                                .toList());
            } else if (!HANDED_ON.contains(key)) {
                look.put(key, value);
            }
        });
        if (given.get("negative_stopped") != null && !new Fields("look", given).flag("negative_stopped")) {
            look.put("overruled", true);
        }
        Map<String, Object> next = Trees.with(analysis, "look", look);
        if (!path.isEmpty()) {
            next.put("earlier_path", path);
        }
        if (!data.values().isEmpty()) {
            next.put(Parameters.EARLIER, data.values());
        }
        Object scale = Trees.map(request.get("estimates")).get("scale");
        if (analysis.get("results") != null
                && scale != null
                && Trees.map(analysis.get("estimates")).get("scale") == null) {
            next.put("estimates", Trees.with(Trees.map(analysis.get("estimates")), "scale", scale));
        }
        // The scale and the direction hold for the whole trial, so a later look need not name them again.
        if (Trees.map(request.get("design")).containsKey("hypotheses")) {
            next.put("benefit", new GraphDirections(request, new Row(interim).part("next_look")).next(analysis));
        } else {
            keep(next, "benefit", request.get("benefit"));
        }
        if (Operation.of(analysis).needsData()) {
            keep(next, "measure", data.values().get("measure"));
            next.computeIfAbsent("time_unit", key -> request.get(key));
        }
        return next;
    }

    private static void keep(Map<String, Object> next, String key, @Nullable Object before) {
        if (before != null) {
            Object now = next.put(key, before);
            Require.that(
                    now == null || before.toString().equalsIgnoreCase(now.toString()),
                    key,
                    "`" + key + "` is " + Trees.show(now) + ", but was " + Trees.show(before)
                            + " at the `previous` look.");
        }
    }

    /** The request for a conditional power, given its other settings. */
    public Map<String, Object> conditionalPower(Map<String, Object> settings) {
        Map<String, Object> whole = Trees.pairs(
                "operation",
                Words.label(Operation.CONDITIONAL_POWER),
                "design",
                request.get("design"),
                "interim",
                interim);
        whole.putAll(settings);
        return whole;
    }
}
