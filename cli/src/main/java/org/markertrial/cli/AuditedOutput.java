package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.request.Document;
import org.markertrial.io.table.Table;
import org.markertrial.io.view.TextView;
import picocli.CommandLine.Option;

/** The output flags of a result that has working to show and can be recorded. */
final class AuditedOutput extends Output {
    @Option(names = "--explain", description = "Show the working, and for a size the protocol paragraph.")
    boolean explain;

    @Option(names = "--audit", paramLabel = "FILE", description = "Save a record that `replay` can recompute.")
    @Nullable
    Path audit;

    /** Fails before the work if the record could not be saved, or would replace one of the inputs. */
    void prepare(List<Path> inputs) {
        if (audit != null) {
            TextFiles.checkWritable(audit, inputs);
        }
    }

    /** {@code rows} are stored in the record, if given. */
    int deliver(Terminal terminal, Document document, @Nullable Table rows) {
        int status = print(terminal, document, () -> TextView.of(document, explain));
        if (audit != null) {
            AuditRecord record = AuditRecord.of(document);
            TextFiles.write(audit, (rows == null ? record : record.withRows(rows)).json());
        }
        return status;
    }
}
