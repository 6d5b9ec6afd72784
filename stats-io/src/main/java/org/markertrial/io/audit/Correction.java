package org.markertrial.io.audit;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.tree.Yaml;

/**
 * One case of a fault in earlier releases, as a row of {@code corrections.yaml} gives it (docs/audit.md, "Adding a correction").
 *
 * @param name its name in a replay's table and in the changelog
 * @param release the release that corrected it
 * @param touches the conditions that a record must meet, as {@link Facts} reads them
 * @param fields the fields that it may change
 * @param within the most that it may change them by; null for any amount
 * @param asReleased settings that still give the old figures, if there are any. The record must then match those, so
 *     that an edit or a regression cannot pass for the correction.
 * @param redrawn whether it only changed the random numbers
 * @param retires the warnings that are no longer needed
 * @param restates the settings that a result now gives in other words
 * @param refuses the arguments for which the call is now refused
 * @param withdraws whether the record itself shows that its data were misread
 */
record Correction(
        String name,
        String release,
        String reason,
        List<String> touches,
        Predicate<String> fields,
        @Nullable Double within,
        Map<String, Object> asReleased,
        boolean redrawn,
        Predicate<String> retires,
        Predicate<String> restates,
        Predicate<String> refuses,
        boolean withdraws) {
    static final List<Correction> ALL = new Row(
                    Yaml.read(TextFiles.resource(Correction.class, "corrections.yaml"), "The corrections"))
            .table("corrections").stream()
                    .flatMap(row ->
                            row.table("cases").stream().map(each -> read(row, new Fields("cases", each.values()))))
                    .toList();

    /** Data that were misread are recognised by their digest: see {@link Recomputation}. */
    static final Correction EXACT_READING = ALL.get(0);

    private static Correction read(Row row, Fields each) {
        each.allowing(
                "touches", "fields", "within", "as_released", "redrawn", "retires", "restates", "refuses", "withdraws");
        return new Correction(
                row.text("name"),
                row.text("release"),
                row.text("reason"),
                each.texts("touches"),
                pattern(each, "fields"),
                each.optionalNumber("within"),
                Trees.map(each.raw("as_released")),
                each.flag("redrawn"),
                pattern(each, "retires"),
                pattern(each, "restates"),
                pattern(each, "refuses"),
                each.flag("withdraws"));
    }

    private static Predicate<String> pattern(Fields each, String key) {
        return Pattern.compile(Objects.requireNonNullElse(each.text(key), "")).asMatchPredicate();
    }

    /** Those that were made since a record was written, and whose conditions it meets with today's result. */
    static List<Correction> touching(AuditRecord record, Map<String, Object> now) {
        Facts facts = new Facts(record, now);
        return ALL.stream()
                .filter(each -> each.postdates(record) && each.touches.stream().allMatch(facts::meet))
                .toList();
    }

    /** Whether a record comes from before this correction. */
    boolean postdates(AuditRecord record) {
        String version = String.valueOf(record.tree().get("product_version"));
        return version.matches("\\d{1,9}(\\.\\d{1,9})*") && Arrays.compare(numbers(version), numbers(release)) < 0;
    }

    private static int[] numbers(String version) {
        return Arrays.stream(version.split("\\.")).mapToInt(Integer::parseInt).toArray();
    }

    String words() {
        return (redrawn ? "Changed in " : "Corrected in ") + release + " (" + name + "): " + reason;
    }

    /** The request with the settings that give the old figures. Those of a design go to each design of a comparison. */
    Map<String, Object> asReleased(Map<String, Object> request) {
        Map<String, Object> settings = new LinkedHashMap<>(asReleased);
        if (request.containsKey("designs") && settings.containsKey("design")) {
            settings.put("designs", settings.remove("design"));
        }
        return Trees.map(patched(request, settings));
    }

    /** Settings go to each item of a list, and those that name a `type` only to the items of that type. */
    private static @Nullable Object patched(@Nullable Object tree, @Nullable Object settings) {
        if (!(settings instanceof Map)) {
            return settings;
        }
        if (tree instanceof List<?> items) {
            return items.stream().map(item -> patched(item, settings)).toList();
        }
        Map<String, Object> changes = new LinkedHashMap<>(Trees.map(settings));
        Map<String, Object> whole = new LinkedHashMap<>(Trees.map(tree));
        Object types = changes.remove("type");
        if (types == null || Trees.list(types).contains(whole.get("type"))) {
            changes.forEach((key, value) -> whole.put(key, patched(whole.get(key), value)));
        }
        return whole;
    }
}
