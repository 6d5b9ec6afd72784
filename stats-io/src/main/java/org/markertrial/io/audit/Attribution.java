package org.markertrial.io.audit;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SimulationOptions;
import org.markertrial.io.seal.Differences;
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
    private final List<Correction> corrections;
    private final Map<String, Correction> causes = new HashMap<>();

    /** The fields that differ from today's result, and do so even when the request is run as it was released. */
    private final Set<String> irreproducible;

    /** {@code now} is the result of {@code request}, and {@code run} gives that of any other. */
    Attribution(
            AuditRecord record,
            Map<String, Object> request,
            Map<String, Object> now,
            UnaryOperator<Map<String, Object>> run) {
        this.record = record;
        corrections = Correction.touching(record, new Facts(record, now));
        irreproducible = differing(now, Figures.TOLERANCE);
        Map<String, Object> released = request;
        Map<String, Object> nearest = now;
        for (Correction correction : corrections) {
            if (!correction.asReleased().isEmpty() && !irreproducible.isEmpty()) {
                released = correction.asReleased(released);
                nearest = run.apply(released);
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
                    .filter(field -> correction.fields().matcher(byClaim(field)).matches() && !tooFar.contains(field))
                    .forEach(field -> causes.putIfAbsent(field, correction));
        }
    }

    private double monteCarloError() {
        return REDRAWN
                / Math.sqrt(new Fields("request", record.request())
                        .number("trials", (double) SimulationOptions.DEFAULT_TRIALS));
    }

    private Set<String> differing(Map<String, Object> now, double tolerance) {
        return Figures.differences(record.result(), now, tolerance).stream()
                .filter(difference -> !retired(difference))
                .map(Differences.Difference::field)
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** Whether a difference is only a warning that is no longer needed, or a setting in other words, and so no change in the result. */
    boolean retired(Differences.Difference difference) {
        boolean warned = difference.recorded().equals(Figures.WARNED);
        return corrections.stream()
                .anyMatch(correction -> warned
                        ? correction
                                .retires()
                                .matcher(difference.field().replace(Figures.WARNING, ""))
                                .matches()
                        : correction
                                .restates()
                                .matcher(byClaim(difference.field()))
                                .matches());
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
    Correction of(String field, boolean misread) {
        return misread && !irreproducible.contains(field) ? Correction.EXACT_READING : causes.get(field);
    }

    /** Whether corrections account for everything in the record. */
    boolean complete() {
        return causes.keySet().containsAll(irreproducible);
    }

    /** Whether nothing differs but by Monte Carlo error. */
    boolean redrawn() {
        return complete() && !causes.isEmpty() && causes.values().stream().allMatch(Correction::redrawn);
    }

    /** Whether the recorded figures came out again when the request was run as it was released. */
    boolean reproduced() {
        return irreproducible.stream().allMatch(field -> field.startsWith(Figures.WARNING));
    }
}
