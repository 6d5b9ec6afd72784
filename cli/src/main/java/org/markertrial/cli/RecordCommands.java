package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.PreviousLook;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Shards;
import org.markertrial.io.table.CsvTable;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.table.Table;
import org.markertrial.io.view.Section;
import org.markertrial.io.view.Sections;

/** The commands that take what another has written: an audit record, or shards. */
final class RecordCommands {
    private static final Flag<List<String>> EFFECT = Flag.list(
            "effect",
            "E",
            "The effect from now on, on the scale of the estimates: one number, positive=E,negative=E, or for a graph HYPOTHESIS=E (default: as seen so far). For the predictive power, write predictive.");
    private static final List<Flag<?>> FINAL_SIZE = List.of(
            Flag.text("n", "N", "Another final number of patients."),
            Flag.text("events", "D", "For survival, another final number of events."));

    private RecordCommands() {}

    static Command conditionalPower() {
        return new Command(
                        "conditional-power",
                        "Find the chance of each claim, given an interim analysis.",
                        RecordCommands::conditionalPower)
                .file("RECORD", "1", "The audit record of the interim analysis.")
                .flags(List.of(EFFECT))
                .flags(FINAL_SIZE)
                .flags(Output.AUDITED_FLAGS);
    }

    private static int conditionalPower(Invocation given) {
        Output output = new Output(given);
        AuditRecord record = AuditRecord.read(given.files().get(0));
        Map<String, Object> request =
                PreviousLook.of(record, "analysis", given.requests()).conditionalPower(given.settings(FINAL_SIZE));
        Object effect = given.byMarker(EFFECT);
        if (effect != null) {
            request.put("effect", effect);
        }
        return output.deliver(given.run(execution -> given.requests().run(request, null, execution)), null);
    }

    static Command merge() {
        return new Command("merge", "Merge the shards of a job array into one result.", RecordCommands::merge)
                .file("SHARD.json", "1..*", "Every shard, once each.")
                .flags(Output.AUDITED_FLAGS);
    }

    private static int merge(Invocation given) {
        Output output = new Output(given);
        List<Map.Entry<String, String>> texts = given.files().stream()
                .map(file -> Map.entry(
                        file.toString(), TextSource.of(file, TextSource.LARGEST).content()))
                .toList();
        return output.deliver(new Shards(given.engine()).merge(texts), null);
    }

    static Command replay() {
        return new Command("replay", "Recompute an audit record, and compare.", RecordCommands::replay)
                .file("RECORD", "1", "The record, or a report that holds one.")
                .file("DATA.csv", "0..1", "The patients, unless the record holds them.")
                .flags(Output.FLAGS);
    }

    private static int replay(Invocation given) {
        Output output = new Output(given);
        List<Path> files = given.files();
        AuditRecord record = AuditRecord.read(files.get(0));
        Table table = files.size() == 1 ? null : CsvTable.read(files.get(1), Mapping.named(record.request()));
        Document replay = given.run(execution -> Replay.run(given.requests(), record, table, execution));
        List<Section> sections = Sections.of(replay, false);
        return output.deliver(replay, sections, () -> HtmlReport.of(replay, sections));
    }
}
