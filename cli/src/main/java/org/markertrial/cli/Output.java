package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.CsvView;
import org.markertrial.io.view.Section;
import org.markertrial.io.view.TextView;
import picocli.CommandLine.Option;

/** The flags that say how a result is given. */
class Output {
    enum Format {
        TEXT,
        JSON,
        CSV
    }

    @Option(names = "--format", paramLabel = "text|json|csv", description = "How to print the result (default: text).")
    Format format = Format.TEXT;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use (default: every core). Results do not depend on it.")
    @Nullable
    Integer threads;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write the result, with its figures and any audit record, as one page.")
    @Nullable
    Path report;

    /** Fails before the work if what is to be saved could not be, or would replace one of the inputs. */
    void prepare(List<Path> inputs) {
        if (report != null) {
            TextFiles.checkWritable(report, inputs);
        }
    }

    /** Writes the report, if one was asked for. */
    void report(Supplier<String> page) {
        if (report != null) {
            TextFiles.write(report, page.get());
        }
    }

    /** Gives a result that has no record. */
    int deliverUnrecorded(Terminal terminal, Document document, List<Section> sections) {
        int status = print(terminal, document, () -> TextView.of(sections));
        report(() -> HtmlReport.of(document, sections));
        return status;
    }

    /** Prints a result, and gives the exit status that goes with it. */
    int print(Terminal terminal, Document document, Supplier<String> text) {
        switch (format) {
            case TEXT -> terminal.out().print(text.get());
            case JSON -> Json.write(document.result(), terminal.out());
            case CSV ->
                CsvView.write(Trees.rows(document.result().getOrDefault("per_trial", document.rows())), terminal.out());
        }
        terminal.out().flush();
        if (format == Format.CSV) {
            if (Boolean.FALSE.equals(document.result().get("agrees"))) {
                Trees.list(Trees.map(document.result().get("account")).get("statements")).stream()
                        .limit(1)
                        .forEach(terminal.err()::println);
            }
            Trees.rows(document.result().get("excluded"))
                    .forEach(left -> terminal.err()
                            .println("Patients left out: " + left.get("patients") + " (" + left.get("reason") + ")."));
        }
        terminal.err().print(TextView.warnings(document));
        return Boolean.FALSE.equals(document.result().get("agrees")) ? 1 : 0;
    }
}
