package org.markertrial.io.audit;

import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.table.ReleasedReading;
import org.markertrial.io.table.Table;

/**
 * A record's request, run again.
 *
 * @param now today's result, or {@code asRead} if today's release refuses the data
 * @param asRead today's result for the data as the record's release read them
 * @param misread whether the two readings differ
 * @param refusal why today's release refuses the data
 * @param rerun gives the result of a changed request, for the data as they were read
 */
record Recomputation(
        Document now,
        Document asRead,
        boolean misread,
        @Nullable String refusal,
        Function<Map<String, Object>, Document> rerun) {
    static Recomputation of(Requests requests, AuditRecord record, @Nullable Table rows, Execution execution) {
        ReleasedReading then = rows == null ? null : misreading(record, rows);
        if (rows == null || then == null) {
            Document now = requests.run(record.request(), rows, execution);
            return new Recomputation(now, now, false, null, request -> requests.run(request, rows, execution));
        }
        Function<Map<String, Object>, Document> run = request -> requests.run(request, then.table(), execution);
        Document asRead = run.apply(then.request());
        try {
            Document now = requests.run(ReleasedReading.corrected(record.request(), rows), rows, execution);
            return new Recomputation(now, asRead, true, null, run);
        } catch (InvalidInputException refusal) {
            return new Recomputation(asRead, asRead, true, refusal.getMessage(), run);
        }
    }

    /** Null unless the data are those of the record when read as they were then, and not when read as they are now. */
    private static @Nullable ReleasedReading misreading(AuditRecord record, Table rows) {
        if (!Operation.of(record.request()).needsData()
                || !Correction.EXACT_READING.postdates(record)
                || matches(record, ReleasedReading.corrected(record.request(), rows), rows)) {
            return null;
        }
        return ReleasedReading.candidates(record.request(), rows)
                .filter(reading -> matches(record, reading.request(), reading.table()))
                .findFirst()
                .orElse(null);
    }

    private static boolean matches(AuditRecord record, Map<String, Object> request, Table rows) {
        try {
            return record.analysed(request, rows);
        } catch (InvalidInputException unreadable) {
            return false;
        }
    }
}
