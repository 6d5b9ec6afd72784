package org.markertrial.io.audit;

import java.util.ArrayList;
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
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Trees;

/** Recomputes a record, and says whether the record, the data or the result has changed, or a fault was corrected. */
public final class Replay {
    private Replay() {}

    /** {@code table} may be null if the record needs no data or holds its own. */
    public static Document run(Requests requests, AuditRecord record, @Nullable Table table, Execution execution) {
        boolean edited = !Envelope.intact(record.tree());
        Table rows = table != null ? table : record.table();
        Document now = recompute(requests, record, rows, execution);
        List<Differences.Difference> ofData =
                Differences.between(record.data().get("sha256"), now.data().get("sha256"), "data.sha256", 0);
        boolean dataChanged = !ofData.isEmpty();
        Recomputed result =
                new Recomputed(record.request(), Trees.map(record.tree().get("result")), AuditRecord.kept(now));
        List<Differences.Difference> changed = Figures.differences(result.recorded(), result.now()).stream()
                .filter(difference -> !Corrections.retired(record, difference))
                .toList();
        Attribution attribution = edited || dataChanged || changed.isEmpty()
                ? null
                : new Attribution(record, result, request -> AuditRecord.kept(requests.run(request, rows, execution)));

        List<Map<String, Object>> differences = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        for (Differences.Difference difference :
                Stream.concat(ofData.stream(), changed.stream()).toList()) {
            Correction correction = attribution == null ? null : attribution.of(difference.field());
            Map<String, Object> row = Trees.of(difference);
            row.put("correction", correction == null ? null : correction.name());
            differences.add(row);
            if (correction != null) {
                reasons.add("Corrected in " + correction.release() + " (" + correction.name() + "): "
                        + correction.reason());
            }
        }

        List<String> statements = new ArrayList<>();
        if (edited) {
            statements.add("The record has been edited since it was written: its checksum does not match.");
        }
        if (dataChanged) {
            statements.add("The data have changed: they are not the values that were analysed.");
        }
        String verdict = edited
                ? "record_edited"
                : dataChanged ? "data_changed" : changed.isEmpty() ? "agrees" : "result_changed";
        if (attribution != null && attribution.complete()) {
            verdict = "result_corrected";
            statements.add("The record matches its checksum, but a later release corrected this result, in "
                    + Words.count(changed.size(), "field") + ". Use the recomputed values.");
            statements.addAll(reasons);
            statements.add(
                    attribution.reproduced()
                            ? "The recorded figures were reproduced by the method that was used then."
                            : "The faulty method is gone, so only the release that wrote the record can reproduce the corrected"
                                    + " fields. Every other field agrees.");
        } else {
            statements.add(
                    changed.isEmpty()
                            ? "The result agrees with the record: counts and decisions exactly, other numbers to 1e-10."
                            : "The result differs from the record in " + Words.count(changed.size(), "field")
                                    + (dataChanged || now.data().isEmpty() ? "." : ", although the data are the same.")
                                    + (reasons.isEmpty() ? "" : " Corrections account for only some of that."));
            statements.addAll(reasons);
        }
        statements.add("Recorded by markertrial " + record.tree().get("product_version") + " on Java "
                + record.tree().get("java_version") + "; recomputed by " + Envelope.PRODUCT_VERSION + " on Java "
                + System.getProperty("java.version") + ".");
        return new Document(
                now.request(),
                Trees.pairs(
                        "kind",
                        "replay",
                        "agrees",
                        verdict.equals("agrees"),
                        "verdict",
                        verdict,
                        "account",
                        Trees.pairs("statements", statements),
                        "rows",
                        differences),
                now.data());
    }

    private static Document recompute(
            Requests requests, AuditRecord record, @Nullable Table rows, Execution execution) {
        try {
            Require.that(
                    !Operation.of(record.request()).needsData() || rows != null,
                    "data",
                    "The record does not hold the patients' rows; give the data that were analysed.");
            return requests.run(record.request(), rows, execution);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    e.argument(),
                    (Envelope.intact(record.tree()) ? "" : "The record has been edited, and cannot be recomputed. ")
                            + e.getMessage());
        }
    }
}
