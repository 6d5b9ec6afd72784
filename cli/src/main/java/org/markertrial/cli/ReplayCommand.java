package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Requests;
import org.markertrial.io.table.CsvTable;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.table.Table;
import org.markertrial.io.view.Sections;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Replays an audit record. */
@Command(description = "Recompute an audit record, and compare.")
final class ReplayCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "RECORD", description = "The record, or a report that holds one.")
    Path file = Path.of("");

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DATA.csv",
            description = "The patients, unless the record holds them.")
    @Nullable
    Path data;

    @Mixin
    Output output = new Output();

    private final Terminal terminal;

    ReplayCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        output.prepare(data == null ? List.of(file) : List.of(file, data));
        AuditRecord record = AuditRecord.read(file);
        Table table = data == null ? null : CsvTable.read(data, Mapping.named(record.request()));
        Document replay = terminal.run(
                output.threads, execution -> Replay.run(new Requests(terminal.engine()), record, table, execution));
        return output.deliverUnrecorded(terminal, replay, Sections.of(replay, false));
    }
}
