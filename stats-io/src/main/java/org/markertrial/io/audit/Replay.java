package org.markertrial.io.audit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Trees;

/** Recomputes a record, and says whether the record, the data or the result has changed. */
public final class Replay {
    private static final double TOLERANCE = 1e-10;

    /** Words, which a later release may improve. The checksum still guards them against edits. */
    private static final Set<String> PROSE = Set.of(
            "statements", "protocol", "note", "hypothesis", "methods", "message", "name", "term", "test", "reason");

    /** Warnings about the file that held the data, not about the values in it. */
    private static final Set<String> OF_THE_FILE = Set.of("assumed_encoding", "repeated_subject");

    private Replay() {}

    /** {@code table} may be null if the record needs no data or holds its own. */
    public static Document run(Requests requests, AuditRecord record, @Nullable Table table, Execution execution) {
        boolean edited = !Envelope.intact(record.tree());
        Table rows = table != null ? table : record.table();
        Document now;
        try {
            boolean needsData = Operation.of(record.request()).needsData();
            Require.that(
                    !needsData || rows != null,
                    "data",
                    "The record does not hold the patients' rows; give the data that were analysed.");
            now = requests.run(record.request(), rows, execution);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    e.argument(),
                    (edited ? "The record has been edited, and cannot be recomputed. " : "") + e.getMessage());
        }
        boolean dataChanged =
                !Objects.equals(record.data().get("sha256"), now.data().get("sha256"));
        List<Differences.Difference> differences = new ArrayList<>(
                Differences.between(record.data().get("sha256"), now.data().get("sha256"), "data.sha256", 0));
        differences.addAll(Differences.between(
                figures(record.tree().get("result")), figures(AuditRecord.kept(now)), "result", TOLERANCE));
        List<String> statements = new ArrayList<>();
        if (edited) {
            statements.add("The record has been edited since it was written: its checksum does not match.");
        }
        if (dataChanged) {
            statements.add("The data have changed: they are not the values that were analysed.");
        }
        int changed = differences.size() - (dataChanged ? 1 : 0);
        statements.add(
                changed == 0
                        ? "The result agrees with the record: counts and decisions exactly, other numbers to 1e-10."
                        : "The result differs from the record in " + Words.count(changed, "field")
                                + (dataChanged || now.data().isEmpty() ? "." : ", although the data are the same."));
        statements.add("Recorded by markertrial " + record.tree().get("product_version") + " on Java "
                + record.tree().get("java_version") + "; recomputed by " + Envelope.PRODUCT_VERSION + " on Java "
                + System.getProperty("java.version") + ".");
        String verdict =
                edited ? "record_edited" : dataChanged ? "data_changed" : changed > 0 ? "result_changed" : "agrees";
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
                        Trees.plain(differences)),
                now.data());
    }

    /** A result without its prose. */
    private static Map<String, Object> figures(@Nullable Object result) {
        Map<String, Object> figures = new LinkedHashMap<>(Trees.map(result));
        Map<String, Object> account = Trees.map(figures.remove("account"));
        figures.put(
                "warnings",
                Trees.list(account.get("warnings")).stream()
                        .map(warning -> String.valueOf(Trees.map(warning).get("code")))
                        .filter(code -> !OF_THE_FILE.contains(code))
                        .sorted()
                        .toList());
        figures.put("working", account.get("working"));
        figures.keySet().removeAll(PROSE);
        figures.replaceAll((key, value) -> Trees.rows(value).isEmpty() || key.equals("designs")
                ? value
                : Trees.list(value).stream().map(Replay::withoutProse).toList());
        return figures;
    }

    private static Map<String, Object> withoutProse(@Nullable Object row) {
        Map<String, Object> figures = new LinkedHashMap<>(Trees.map(row));
        figures.keySet().removeAll(PROSE);
        return figures;
    }
}
