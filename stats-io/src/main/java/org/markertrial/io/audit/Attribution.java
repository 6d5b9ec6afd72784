package org.markertrial.io.audit;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.seal.Differences;

/** Traces the differences between an earlier release's record and today's result to the corrections made since. */
final class Attribution {
    private final Recomputed result;
    private final List<Correction> corrections;
    /** The fields that differ from today's result, and do so even when the request is run as it was released. */
    private final Set<String> irreproducible;

    Attribution(AuditRecord record, Recomputed result, UnaryOperator<Map<String, Object>> run) {
        this.result = result;
        corrections = Corrections.ALL.stream()
                .filter(correction ->
                        correction.postdates(record) && correction.touches().test(result))
                .toList();
        Map<String, Object> request = result.request();
        for (Correction correction : corrections) {
            UnaryOperator<Map<String, Object>> asReleased = correction.asReleased();
            request = asReleased == null ? request : asReleased.apply(request);
        }
        irreproducible = differing(record, result.now());
        if (!request.equals(result.request())) {
            irreproducible.retainAll(differing(record, run.apply(request)));
        }
    }

    private Set<String> differing(AuditRecord record, Map<String, Object> now) {
        return Figures.differences(result.recorded(), now).stream()
                .filter(difference -> !Corrections.retired(record, difference))
                .map(Differences.Difference::field)
                .collect(Collectors.toCollection(HashSet::new));
    }

    /** The correction that accounts for a field that differs; null if none does. Misread data can change any field. */
    @Nullable
    Correction of(String field, boolean misread) {
        return misread && !irreproducible.contains(field) ? Corrections.EXACT_READING : of(field);
    }

    private @Nullable Correction of(String field) {
        return corrections.stream()
                .filter(correction -> irreproducible.contains(field)
                        ? correction.covers(field, result)
                        : correction.asReleased() != null)
                .findFirst()
                .orElse(null);
    }

    /** Whether corrections account for everything in the record. */
    boolean complete() {
        return irreproducible.stream().allMatch(field -> of(field) != null);
    }

    /** Whether the recorded figures came out again when the request was run as it was released. */
    boolean reproduced() {
        return irreproducible.stream().allMatch(field -> field.startsWith("result.warnings."));
    }
}
