package org.markertrial.io.audit;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Parameters;
import org.markertrial.io.request.Requests;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.seal.Page;
import org.markertrial.io.table.StoredTable;
import org.markertrial.io.table.Subjects;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;

/**
 * A result with all that is needed to recompute it.
 *
 * @param pageEdited whether it was read from a report that is no longer as it was written
 */
public record AuditRecord(Map<String, Object> tree, boolean pageEdited) {
    private static final Envelope FORMAT = new Envelope("markertrial-audit", 2, "audit record");

    /** The record to save: with the patients' rows if they are given, and otherwise without any patient's values. */
    public static AuditRecord of(Document document, @Nullable Table rows) {
        return whole(document).toSave(rows);
    }

    /** With every table of the result, for R to keep beside it. */
    public static AuditRecord whole(Document document) {
        Map<String, Object> data = document.data().isEmpty() ? null : document.data();
        Map<String, Object> tree = Trees.pairs("request", document.request(), "data", data, "result", kept(document));
        return new AuditRecord(FORMAT.seal(tree), false);
    }

    /** A generated trial is recorded by its digest, and per-trial rows by the summary that they add up to. */
    private static Map<String, Object> kept(Document document) {
        Map<String, Object> result = new LinkedHashMap<>(document.result());
        result.remove("per_trial");
        if (document.kind().equals("patients")) {
            result.remove("rows");
        }
        return result;
    }

    /** Another result, in the form in which this record holds its own. */
    Map<String, Object> comparable(Document other) {
        return withholds() ? Withheld.from(other.request(), kept(other)) : kept(other);
    }

    /** Whether digests and coarse copies stand in for the tables that hold patients' values. */
    public boolean withholds() {
        return result().containsKey(Withheld.KEY);
    }

    public static AuditRecord read(Path file) {
        return read(TextSource.of(file, TextSource.LARGEST).content(), file.toString());
    }

    /** The text is a record, or a report that holds one. */
    public static AuditRecord read(String text, String name) {
        boolean page = Page.isPage(text);
        Map<String, Object> tree =
                page ? FORMAT.open(Page.record(text, name), "The record in " + name) : FORMAT.open(text, name);
        Require.that(
                tree.get("request") instanceof Map && tree.get("result") instanceof Map,
                "file",
                name + " has been edited: its `request` or `result` is gone.");
        Require.that(
                tablesAreWhole(tree.get("result")),
                "file",
                name + " has been edited: a row of one of its tables is gone.");
        return new AuditRecord(Migration.toCurrent(tree, FORMAT), page && !Page.intact(text));
    }

    /** A list that starts with a row is read as a table. */
    private static boolean tablesAreWhole(@Nullable Object tree) {
        if (tree instanceof List<?> list) {
            return (Trees.rows(list).isEmpty() || list.stream().allMatch(row -> row instanceof Map))
                    && list.stream().allMatch(AuditRecord::tablesAreWhole);
        }
        return Trees.map(tree).values().stream().allMatch(AuditRecord::tablesAreWhole);
    }

    public String json() {
        return Json.write(tree);
    }

    public Map<String, Object> request() {
        return Trees.map(tree.get("request"));
    }

    Map<String, Object> result() {
        return Trees.map(tree.get("result"));
    }

    /** Whether the record, and any report that it was read from, is as it was written. */
    boolean intact() {
        return Envelope.intact(tree) && !pageEdited;
    }

    public Map<String, Object> data() {
        return Trees.map(tree.get("data"));
    }

    /** Whether these rows, as a request reads them, are the values that were analysed. */
    public boolean analysed(Map<String, Object> request, Table rows) {
        return Requests.digest(request, rows).equals(data().get("sha256"));
    }

    /** {@code rows} are stored if they are given, and must be those that were analysed. */
    public AuditRecord toSave(@Nullable Table rows) {
        Require.that(intact(), "result", "The result's record has been edited: its checksum does not match.");
        return rows == null ? withoutValues() : withRows(rows);
    }

    private AuditRecord withoutValues() {
        Subjects.listedIn(request())
                .or(() -> Subjects.listedIn(Trees.map(request().get(Parameters.EARLIER))))
                .ifPresent(term -> {
                    throw new InvalidInputException(
                            "data",
                            "The record would hold subjects' ids, from " + Trees.show(term)
                                    + ". Make that a plain column of the data and analyse again, or store the patients' rows.");
                });
        return with("result", Withheld.from(request(), result()));
    }

    private AuditRecord with(String part, Object value) {
        return new AuditRecord(FORMAT.seal(Trees.with(tree, part, value)), pageEdited);
    }

    /** Only the columns that were used are kept. */
    private AuditRecord withRows(Table table) {
        Require.that(
                !data().isEmpty(), "data", "This result rests on no patients' data, so there are no rows to store.");
        Require.that(
                analysed(request(), table),
                "data",
                "These data are not those that were analysed, so they were not stored.");
        return with("data", Trees.with(data(), "table", StoredTable.write(table, request())));
    }

    /** The patients' rows, if they were stored. */
    @Nullable
    Table table() {
        return data().get("table") == null ? null : StoredTable.read(data().get("table"));
    }
}
