package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.seal.Differences.Difference;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Trees;

/** Recomputes a record, and says whether the record, the data or the result has changed, or a fault was corrected. */
public final class Replay {
    private final AuditRecord record;
    private final List<String> statements = new ArrayList<>();
    private final List<Map<String, Object>> differences = new ArrayList<>();

    private Replay(AuditRecord record) {
        this.record = record;
    }

    /** {@code table} may be null if the record needs no data or holds its own. */
    public static Document run(Requests requests, AuditRecord record, @Nullable Table table, Execution execution) {
        Table rows = table != null ? table.settled() : record.table();
        Require.that(
                rows != null || record.data().isEmpty(),
                "data",
                "The record does not hold the patients' rows; give the data that were analysed.");
        List<Correction> evident = record.intact() ? Correction.touching(record, Map.of()) : List.of();
        // A record may itself show a fault that its stored rows do not: they may lack the column, or the patients.
        for (Correction correction : evident) {
            if (correction.withdraws()) {
                return new Replay(record).refused(correction, "data", List.of());
            }
        }
        try {
            return new Replay(record).compared(Recomputation.of(requests, record, rows, execution));
        } catch (InvalidInputException refusal) {
            for (Correction correction : evident) {
                if (correction.refuses().test(refusal.argument()) && (rows == null || !changed(record, rows))) {
                    List<String> reason = List.of("The refusal is: " + refusal.getMessage());
                    return new Replay(record).refused(correction, refusal.argument(), reason);
                }
            }
            String edited =
                    Envelope.intact(record.tree()) ? "" : "The record has been edited, and cannot be recomputed. ";
            throw new InvalidInputException(refusal.argument(), edited + refusal.getMessage());
        }
    }

    /** A design or a coding that is refused cannot read the data, so they are then not checked. */
    private static boolean changed(AuditRecord record, Table rows) {
        try {
            return Operation.of(record.request()).needsData() && !record.analysed(record.request(), rows);
        } catch (InvalidInputException unread) {
            return unread.argument().equals("data");
        }
    }

    /** A call that a later release refuses has no recomputed result, so the stored one is shown with the reason. */
    private Document refused(Correction correction, String argument, List<String> refusal) {
        statements.add(
                "The record matches its checksum, but this release refuses its call, so the stored result was not recomputed. Do not rely on it.");
        statements.add(correction.words());
        statements.addAll(refusal);
        list(new Difference(argument, "accepted", "refused"), correction);
        Document replay = document(Document.of(record.tree()), "result_corrected");
        replay.result().put("stored", record.result());
        return replay;
    }

    private Document compared(Recomputation again) {
        List<Difference> ofData = Differences.between(
                record.data().get("sha256"), again.asRead().data().get("sha256"), "data.sha256", 0);
        List<Difference> changed = Figures.differences(record, again.now(), Figures.TOLERANCE);
        if (again.refusal() != null) {
            changed.add(new Difference("data", "accepted", "refused"));
        }
        boolean edited = !record.intact();
        Attribution traced = edited || !ofData.isEmpty() || changed.isEmpty() ? null : new Attribution(record, again);
        changed.removeIf(difference -> traced != null && traced.retired(difference));

        Set<String> reasons = new LinkedHashSet<>();
        ofData.forEach(difference -> list(difference, null));
        for (Difference difference : changed) {
            Correction correction = traced == null ? null : traced.of(difference.field());
            list(difference, correction);
            if (correction != null) {
                reasons.add(correction.words());
            }
        }
        if (again.refusal() != null) {
            reasons.add("The data are now refused: " + again.refusal());
        }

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
        String verdict = judge(again, changed.size(), traced, reasons, ofData.isEmpty());
        if (edited || !ofData.isEmpty()) {
            verdict = edited ? "record_edited" : "data_changed";
        }
        return document(again.now(), verdict);
    }

    /** Says how the result compares with the record, given how many fields have changed, and returns that verdict. */
    private String judge(
            Recomputation again, int changed, @Nullable Attribution traced, Set<String> reasons, boolean sameData) {
        if (changed == 0) {
            statements.add("The result agrees with the record: counts and decisions exactly, other numbers to "
                    + (Figures.atAMaximum(record) ? "1e-5." : "1e-10."));
            return "agrees";
        }
        if (traced == null || !traced.complete()) {
            statements.add("The result differs from the record in " + Words.count(changed, "field")
                    + (sameData && !record.data().isEmpty() ? ", although the data are the same." : ".")
                    + (reasons.isEmpty() ? "" : " Corrections account for only some of that."));
            statements.addAll(reasons);
            return "result_changed";
        }
        if (traced.redrawn()) {
            statements.add(
                    "The result agrees with the record within Monte Carlo error. The release that wrote it drew other random numbers.");
            statements.addAll(reasons);
            return "agrees_within_error";
        }
        statements.add("The record matches its checksum, but a later release corrected this result, in "
                + Words.count(changed, "field")
                + (again.refusal() == null ? ". Use the recomputed values." : ". Analyse the data again."));
        statements.addAll(reasons);
        statements.add(
                traced.reproduced()
                        ? "The recorded figures were reproduced by the method that was used then."
                        : "The faulty method is gone, so only the release that wrote the record can reproduce the corrected fields. Every other field agrees.");
        return "result_corrected";
    }

    private void list(Difference difference, @Nullable Correction cause) {
        differences.add(Trees.with(Trees.of(difference), "correction", cause == null ? null : cause.name()));
    }

    private Document document(Document of, String verdict) {
        statements.add("Recorded by markertrial " + record.tree().get("product_version") + " on Java "
                + record.tree().get("java_version") + "; replayed by " + Envelope.PRODUCT_VERSION + " on Java "
                + Envelope.JAVA_VERSION + ".");
        Map<String, Object> result = Trees.pairs("kind", "replay", "agrees", verdict.startsWith("agrees"));
        result.put("verdict", verdict);
        result.put("account", Trees.pairs("statements", statements));
        result.put("rows", differences);
        Map<String, Object> data = new LinkedHashMap<>(of.data());
        data.remove("table");
        return new Document(of.request(), result, data);
    }
}
