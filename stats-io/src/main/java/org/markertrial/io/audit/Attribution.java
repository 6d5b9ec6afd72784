package org.markertrial.io.audit;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SimulationOptions;
import org.markertrial.io.request.Document;
import org.markertrial.io.seal.Differences.Difference;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Traces the differences between an earlier release's record and today's result to the corrections made since. */
final class Attribution {
    private static final Pattern ROW = Pattern.compile("(\\w+)\\[(\\d+)](.*)");

    /**
     * A simulated size has a relative standard error of about one over the root of its trials, or twice that where power
     * grows slowly. Two sizes may differ by so many of the former.
     */
    private static final double REDRAWN = 6;

    private final AuditRecord record;
    private final boolean misread;
    private final List<Correction> corrections;
    private final Map<String, Correction> causes = new HashMap<>();

    /** The fields that differ from today's result, and do so even when the request is run as it was released. */
    private final Set<String> irreproducible;

    Attribution(AuditRecord record, Recomputation again) {
        this.record = record;
        misread = again.misread();
        Document nearest = again.asRead();
        corrections = Correction.touching(record, record.comparable(nearest));
        irreproducible = differing(nearest, Figures.TOLERANCE);
        Map<String, Object> released = misread ? nearest.request() : record.request();
        for (Correction correction : corrections) {
            if (!correction.asReleased().isEmpty() && !irreproducible.isEmpty()) {
                released = correction.asReleased(released);
                nearest = again.rerun().apply(released);
                Set<String> left = differing(nearest, Figures.TOLERANCE);
                irreproducible.stream()
                        .filter(field -> !left.contains(field))
                        .forEach(field -> causes.put(field, correction));
                irreproducible.retainAll(left);
            }
        }
        for (Correction correction : corrections) {
            Double within = correction.redrawn() ? Double.valueOf(monteCarloError()) : correction.within();
            Set<String> tooFar = within == null ? Set.of() : differing(nearest, within);
            irreproducible.stream()
                    .filter(field -> correction.fields().test(byClaim(field)) && !tooFar.contains(field))
                    .forEach(field -> causes.putIfAbsent(field, correction));
        }
    }

    private double monteCarloError() {
        Fields request = new Fields("request", record.request());
        return REDRAWN / Math.sqrt(request.number("trials", (double) SimulationOptions.DEFAULT_TRIALS));
    }

    private Set<String> differing(Document now, double tolerance) {
        return Figures.differences(record, now, tolerance).stream()
                .filter(difference -> !retired(difference))
                .map(Difference::field)
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Whether a difference is only a warning that is no longer needed, or a setting in other words, and so no change in the result. */
    boolean retired(Difference difference) {
        boolean warned = difference.recorded().equals(Figures.WARNED);
        String name = warned ? difference.field().replace(Figures.WARNING, "") : byClaim(difference.field());
        return corrections.stream().anyMatch(each -> (warned ? each.retires() : each.restates()).test(name));
    }

    /** A field's path within the result, with a row named by its claim or group: {@code rows[overall].estimate}. */
    private String byClaim(String field) {
        String path = field.replaceFirst("^result\\.", "");
        Matcher row = ROW.matcher(path);
        if (!row.matches()) {
            return path;
        }
        List<Map<String, Object>> table = Trees.rows(record.result().get(row.group(1)));
        Map<String, Object> values = table.isEmpty() ? Map.of() : table.get(Integer.parseInt(row.group(2)) - 1);
        Object name = values.getOrDefault("claim", values.get("group"));
        return name == null ? path : row.group(1) + "[" + name + "]" + row.group(3);
    }

    /** The correction that accounts for a field that differs; null if none does. Misread data can change any field. */
    @Nullable
    Correction of(String field) {
        return misread && !irreproducible.contains(field) ? Correction.EXACT_READING : causes.get(field);
    }

    /** Whether corrections account for everything in the record. */
    boolean complete() {
        return causes.keySet().containsAll(irreproducible);
    }

    /** Whether the corrections changed nothing but random numbers. */
    boolean redrawn() {
        return !misread && !causes.isEmpty() && causes.values().stream().allMatch(Correction::redrawn);
    }

    /** Whether the recorded figures came out again when the request was run as it was released. */
    boolean reproduced() {
        return irreproducible.stream().allMatch(field -> field.startsWith(Figures.WARNING));
    }
}
