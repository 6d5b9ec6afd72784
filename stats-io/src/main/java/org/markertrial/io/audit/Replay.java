package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Requests;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.seal.Differences.Difference;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Trees;

/** Recomputes a record, and says whether the record, the data or the result has changed, or a fault was corrected. */
public final class Replay {
    private final AuditRecord record;
    private final Recomputation again;
    private final boolean edited;
    private final List<Difference> ofData;
    private final List<Difference> changed = new ArrayList<>();
    private final @Nullable Attribution attribution;

    private Replay(AuditRecord record, Recomputation again) {
        this.record = record;
        this.again = again;
        edited = !record.intact();
        ofData = Differences.between(
                record.data().get("sha256"), again.asRead().data().get("sha256"), "data.sha256", 0);
        changed.addAll(Figures.differences(record.result(), record.comparable(again.now())));
        if (again.refusal() != null) {
            changed.add(new Difference("data", "accepted", "refused"));
        }
        Map<String, Object> request = again.misread() ? again.asRead().request() : record.request();
        Attribution traced = edited || !ofData.isEmpty() || changed.isEmpty()
                ? null
                : new Attribution(record, request, record.comparable(again.asRead()), again.rerun());
        changed.removeIf(difference -> traced != null && traced.retired(difference));
        attribution = changed.isEmpty() ? null : traced;
    }

    /** {@code table} may be null if the record needs no data or holds its own. */
    public static Document run(Requests requests, AuditRecord record, @Nullable Table table, Execution execution) {
        Table rows = table != null ? table.settled() : record.table();
        Require.that(
                rows != null || record.data().isEmpty(),
                "data",
                "The record does not hold the patients' rows; give the data that were analysed.");
        try {
            return RefusedReplay.withdrawn(record)
                    .orElseGet(
                            () -> new Replay(record, Recomputation.of(requests, record, rows, execution)).document());
        } catch (InvalidInputException refusal) {
            return RefusedReplay.of(record, rows, refusal).orElseThrow(() -> refusal);
        }
    }

    private String verdict() {
        if (edited || !ofData.isEmpty()) {
            return edited ? "record_edited" : "data_changed";
        }
        return attribution == null
                ? "agrees"
                : attribution.redrawn() && !again.misread()
                        ? "agrees_within_error"
                        : attribution.complete() ? "result_corrected" : "result_changed";
    }

    private Document document() {
        List<Map<String, Object>> rows = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        for (Difference difference :
                Stream.concat(ofData.stream(), changed.stream()).toList()) {
            Correction correction = attribution == null ? null : attribution.of(difference.field(), again.misread());
            Map<String, Object> row = Trees.of(difference);
            row.put("correction", correction == null ? null : correction.name());
            rows.add(row);
            if (correction != null) {
                reasons.add(correction.words());
            }
        }
        if (again.refusal() != null) {
            reasons.add("The data are now refused: " + again.refusal());
        }
        return document(again.now(), verdict(), statements(reasons), rows, null);
    }

    /** {@code stored} is the record's own result, where there is no recomputed one to set beside it. */
    static Document document(
            Document of,
            String verdict,
            List<String> statements,
            List<Map<String, Object>> rows,
            @Nullable Map<String, Object> stored) {
        Map<String, Object> result = Trees.pairs(
                "kind",
                "replay",
                "agrees",
                verdict.startsWith("agrees"),
                "verdict",
                verdict,
                "account",
                Trees.pairs("statements", statements),
                "rows",
                rows);
        Map<String, Object> data = new LinkedHashMap<>(of.data());
        data.remove("table");
        return new Document(of.request(), stored == null ? result : Trees.with(result, "stored", stored), data);
    }

    static String versions(AuditRecord record) {
        return "Recorded by markertrial " + record.tree().get("product_version") + " on Java "
                + record.tree().get("java_version") + "; replayed by " + Envelope.PRODUCT_VERSION + " on Java "
                + System.getProperty("java.version") + ".";
    }

    private List<String> statements(Set<String> reasons) {
        List<String> statements = new ArrayList<>();
        if (edited) {
            statements.add(
                    Envelope.intact(record.tree())
                            ? "The page has been edited, or saved again by a browser, since it was written, so what it shows may not be what its record holds. The record itself matches its checksum."
                            : "The record has been edited since it was written: its checksum does not match.");
        }
        if (!ofData.isEmpty()) {
            statements.add("The data have changed: they are not the values that were analysed."
                    + (Correction.EXACT_READING.postdates(record)
                            ? " Or they hold 64-bit integers or SPSS's user-missing ranges, which that release misread."
                            : ""));
        }
        if (verdict().equals("agrees_within_error")) {
            statements.add(
                    "The result agrees with the record within Monte Carlo error. The release that wrote it drew other random numbers.");
            statements.addAll(reasons);
        } else if (attribution != null && attribution.complete()) {
            statements.add("The record matches its checksum, but a later release corrected this result, in "
                    + Words.count(changed.size(), "field")
                    + (again.refusal() == null ? ". Use the recomputed values." : ". Analyse the data again."));
            statements.addAll(reasons);
            statements.add(
                    attribution.reproduced()
                            ? "The recorded figures were reproduced by the method that was used then."
                            : "The faulty method is gone, so only the release that wrote the record can reproduce the corrected"
                                    + " fields. Every other field agrees.");
        } else {
            statements.add(
                    changed.isEmpty()
                            ? "The result agrees with the record: counts and decisions exactly, other numbers to "
                                    + (Figures.atAMaximum(record.result()) ? "1e-5." : "1e-10.")
                            : "The result differs from the record in " + Words.count(changed.size(), "field")
                                    + (!ofData.isEmpty() || record.data().isEmpty()
                                            ? "."
                                            : ", although the data are the same.")
                                    + (reasons.isEmpty() ? "" : " Corrections account for only some of that."));
            statements.addAll(reasons);
        }
        statements.add(versions(record));
        return statements;
    }
}
