package org.markertrial.io.audit;

import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.seal.Envelope;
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
        UnaryOperator<Map<String, Object>> rerun) {
    static Recomputation of(Requests requests, AuditRecord record, @Nullable Table rows, Execution execution) {
        try {
            boolean needsData = Operation.of(record.request()).needsData();
            Recomputation misread = needsData && rows != null && Correction.EXACT_READING.postdates(record)
                    ? misread(requests, record, rows, execution)
                    : null;
            if (misread != null) {
                return misread;
            }
            Document now = requests.run(record.request(), rows, execution);
            return new Recomputation(
                    now, now, false, null, request -> record.comparable(requests.run(request, rows, execution)));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    e.argument(),
                    (Envelope.intact(record.tree()) ? "" : "The record has been edited, and cannot be recomputed. ")
                            + e.getMessage());
        }
    }

    /** Null unless the data are those of the record when read as they were then, and not when read as they are now. */
    private static @Nullable Recomputation misread(
            Requests requests, AuditRecord record, Table rows, Execution execution) {
        Map<String, Object> corrected = ReleasedReading.corrected(record.request(), rows);
        ReleasedReading then = matches(record, corrected, rows)
                ? null
                : ReleasedReading.candidates(record.request(), rows)
                        .filter(reading -> matches(record, reading.request(), reading.table()))
                        .findFirst()
                        .orElse(null);
        if (then == null) {
            return null;
        }
        Document asRead = requests.run(then.request(), then.table(), execution);
        UnaryOperator<Map<String, Object>> rerun =
                request -> record.comparable(requests.run(request, then.table(), execution));
        try {
            return new Recomputation(requests.run(corrected, rows, execution), asRead, true, null, rerun);
        } catch (InvalidInputException refusal) {
            return new Recomputation(asRead, asRead, true, refusal.getMessage(), rerun);
        }
    }

    private static boolean matches(AuditRecord record, Map<String, Object> request, Table rows) {
        try {
            return Objects.equals(Requests.digest(request, rows), record.data().get("sha256"));
        } catch (InvalidInputException unreadable) {
            return false;
        }
    }
}
