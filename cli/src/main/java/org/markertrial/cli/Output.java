package org.markertrial.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.CsvView;
import org.markertrial.io.view.Section;
import org.markertrial.io.view.TextView;

/** Gives a result as the flags say, and the exit status that goes with it. */
final class Output {
    enum Format {
        TEXT,
        JSON,
        CSV
    }

    static final Flag<Format> FORMAT =
            Flag.of(Format.class, "format", "text|json|csv", "How to print the result (default: text).");
    static final Flag<Integer> THREADS = Flag.of(
            Integer.class, "threads", "N", "Threads to use (default: every core). Results do not depend on it.");
    static final Flag<Path> REPORT = Flag.of(
            Path.class, "report", "FILE.html", "Write the result, with its figures and any audit record, as one page.");
    private static final Flag<Boolean> EXPLAIN =
            Flag.toggle("explain", "Show the working, and for a size or a power the text for the protocol.");
    private static final Flag<Path> AUDIT =
            Flag.of(Path.class, "audit", "FILE", "Save a record that `replay` can recompute.");

    static final List<Flag<?>> FLAGS = List.of(FORMAT, THREADS, REPORT);

    /** For a result that has working to show and can be recorded. */
    static final List<Flag<?>> AUDITED_FLAGS = List.of(FORMAT, THREADS, REPORT, EXPLAIN, AUDIT);

    private final Invocation given;
    private final @Nullable Path report;
    private final @Nullable Path audit;

    /** Fails before the work if what is to be saved could not be, or would replace the command's files or its other inputs. */
    Output(Invocation given, @Nullable Path... otherInputs) {
        this.given = given;
        report = given.get(REPORT);
        audit = given.get(AUDIT);
        List<Path> inputs = new ArrayList<>(given.files());
        Stream.of(otherInputs).filter(Objects::nonNull).forEach(inputs::add);
        Set<Path> saved = new HashSet<>();
        Stream.of(report, audit).filter(Objects::nonNull).forEach(file -> {
            TextFiles.checkWritable(file, inputs);
            Require.that(
                    saved.add(file.toAbsolutePath().normalize()),
                    "report",
                    "`--report` and `--audit` must be different files.");
        });
    }

    static boolean saves(Invocation given) {
        return given.get(AUDIT) != null || given.get(REPORT) != null;
    }

    /** Gives a result that has a record, in which any {@code rows} are stored. */
    int deliver(Document document, @Nullable Table rows) {
        int status = print(document, () -> TextView.of(document, given.get(EXPLAIN, false)));
        if (saves(given)) {
            AuditRecord record = AuditRecord.of(document, rows);
            save(audit, record::json);
            save(report, () -> HtmlReport.of(record));
        }
        return status;
    }

    /** Gives a result that has no record. */
    int deliver(Document document, List<Section> sections, Supplier<String> page) {
        int status = print(document, () -> TextView.of(sections));
        save(report, page);
        return status;
    }

    private static void save(@Nullable Path file, Supplier<String> text) {
        if (file != null) {
            TextFiles.write(file, text.get());
        }
    }

    private int print(Document document, Supplier<String> text) {
        PrintWriter out = given.terminal().out();
        PrintWriter err = given.terminal().err();
        Format format = given.get(FORMAT, Format.TEXT);
        Map<String, Object> result = document.result();
        switch (format) {
            case TEXT -> out.print(text.get());
            case JSON -> Json.write(result, out);
            case CSV -> CsvView.write(Trees.rows(result.getOrDefault("per_trial", document.rows())), out);
        }
        out.flush();
        boolean disagrees = Boolean.FALSE.equals(result.get("agrees"));
        if (format == Format.CSV) {
            if (disagrees) {
                List<?> statements = Trees.list(Trees.map(result.get("account")).get("statements"));
                statements.stream().limit(1).forEach(err::println);
            }
            for (Map<String, Object> left : Trees.rows(result.get("excluded"))) {
                err.println("Patients left out: " + left.get("patients") + " (" + left.get("reason") + ").");
            }
        }
        err.print(TextView.warnings(document));
        return disagrees ? 1 : 0;
    }
}
