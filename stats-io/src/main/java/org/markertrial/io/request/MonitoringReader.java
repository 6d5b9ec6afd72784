package org.markertrial.io.request;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Reads a monitoring plan, and the cuts at which a trial is analysed. */
final class MonitoringReader {
    private MonitoringReader() {}

    /** Its settings, or just its looks. */
    static Monitoring read(Object tree) {
        Fields fields = new Fields("monitoring", tree instanceof Map ? tree : Trees.pairs("looks", tree));
        Binder<Monitoring> binder = Binder.like(Monitoring.at(0.5));
        fields.allowing(
                binder.keys().stream().filter(key -> !key.equals("cuts")).toList());
        List<Cut> cuts = cuts(fields.raw("looks"));
        return binder.with("looks", cuts.isEmpty() ? fields.numbers("looks") : List.of())
                .with("cuts", cuts)
                .reading("resize", own -> own.has("resize") ? resize(own.required("resize")) : null)
                .reading(
                        "inefficacy",
                        own -> own.has("inefficacy")
                                ? new Fields("monitoring", Trees.pairs("inefficacy", withGaps(own.raw("inefficacy"))))
                                        .series("inefficacy")
                                : null)
                .reading(
                        "information",
                        own -> Trees.list(own.raw("information")).isEmpty()
                                ? Map.of()
                                : Looks.byName(own, "information", Fields::numbers))
                .read(fields);
    }

    /** Its settings, or just what it goes by. */
    static ResizeRule resize(Object tree) {
        Fields fields = new Fields("resize", tree instanceof Map ? tree : Trees.pairs("by", tree));
        return Binder.like(ResizeRule.of(ResizeRule.By.BLINDED))
                .reading("shares", own -> own.has("shares") ? Looks.byName(own, "shares") : null)
                .readWhole(fields);
    }

    /** A list of them, in which each may stand under a name such as `final`; none if the looks are fractions. */
    private static List<Cut> cuts(@Nullable Object looks) {
        Map<String, Object> named = Trees.map(looks);
        List<?> items = !named.isEmpty() && named.values().stream().allMatch(Map.class::isInstance)
                ? List.copyOf(named.values())
                : Trees.list(looks);
        long cuts = items.stream().filter(Map.class::isInstance).count();
        Require.that(
                cuts == 0 || cuts == items.size(),
                "looks",
                "`looks` must be all information fractions, or a `cut_at()` for every analysis.");
        return cuts == 0
                ? List.of()
                : items.stream().map(item -> cut(new Fields("looks", item))).toList();
    }

    /** Its `events` are one number, or one under each of some hypotheses' names. */
    static Cut cut(Fields fields) {
        Binder<Cut> binder = Binder.of(Cut.class);
        fields.allowing(
                binder.keys().stream().filter(key -> !key.equals("events_of")).toList());
        boolean named = fields.raw("events") instanceof Map;
        Require.that(
                named || Trees.list(fields.raw("events")).size() <= 1,
                "events",
                "`events` has several numbers, so each needs the name of its hypothesis. Each analysis has a `cut_at()` of its own.");
        return binder.reading("events", own -> named ? null : own.optionalInteger("events"))
                .reading("events_of", own -> named ? Looks.byName(own, "events", MonitoringReader::count) : Map.of())
                .read(fields);
    }

    private static int count(Fields events, String hypothesis) {
        events.required(hypothesis);
        return events.integer(hypothesis, 0);
    }

    /** A look without a boundary is written as missing. */
    private static Object withGaps(@Nullable Object bounds) {
        if (bounds instanceof Map) {
            Map<String, Object> groups = new LinkedHashMap<>(Trees.map(bounds));
            groups.replaceAll((group, own) -> withGaps(own));
            return groups;
        }
        return bounds instanceof List<?> each
                ? each.stream().map(MonitoringReader::withGaps).toList()
                : bounds == null || Set.of("NA", ".na", ".na.real").contains(bounds.toString())
                        ? (Object) Double.NaN
                        : bounds;
    }
}
