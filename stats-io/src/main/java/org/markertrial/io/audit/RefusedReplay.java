package org.markertrial.io.audit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Trees;

/** The replay of a record whose call a later release refuses. It shows the stored result, with the reason. */
final class RefusedReplay {
    private RefusedReplay() {}

    /** Empty unless a correction accounts for the refusal, and the record and any data are as they were. */
    static Optional<Document> of(AuditRecord record, @Nullable Table rows, InvalidInputException refusal) {
        return of(
                        record,
                        correction ->
                                correction.refuses().matcher(refusal.argument()).matches(),
                        refusal.argument(),
                        List.of("The refusal is: " + refusal.getMessage()))
                .filter(replay -> rows == null || !changed(record, rows));
    }

    /** The same where the record itself shows the fault. Its stored rows need not: they may lack the column, or the patients. */
    static Optional<Document> withdrawn(AuditRecord record) {
        return of(record, Correction::withdraws, "data", List.of());
    }

    private static Optional<Document> of(
            AuditRecord record, Predicate<Correction> accounts, String field, List<String> refusal) {
        return Correction.touching(record, new Facts(record, Map.of())).stream()
                .filter(accounts)
                .findFirst()
                .filter(correction -> record.intact())
                .map(correction -> Replay.document(
                        Document.of(record.tree()),
                        "result_corrected",
                        Stream.of(
                                        List.of(
                                                "The record matches its checksum, but this release refuses its call, so the stored result was not recomputed. Do not rely on it.",
                                                correction.words()),
                                        refusal,
                                        List.of(Replay.versions(record)))
                                .flatMap(List::stream)
                                .toList(),
                        List.of(Trees.pairs(
                                "field",
                                field,
                                "recorded",
                                "accepted",
                                "recomputed",
                                "refused",
                                "correction",
                                correction.name())),
                        record.result()));
    }

    /** A design or a coding that is refused cannot read the data, so they are then not checked. */
    private static boolean changed(AuditRecord record, Table rows) {
        try {
            return Operation.of(record.request()).needsData()
                    && !Requests.digest(record.request(), rows)
                            .equals(record.data().get("sha256"));
        } catch (InvalidInputException unread) {
            return unread.argument().equals("data");
        }
    }
}
