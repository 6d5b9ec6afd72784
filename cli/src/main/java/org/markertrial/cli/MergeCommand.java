package org.markertrial.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.request.Shards;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Merges shards. */
@Command(description = "Merge the shards of a job array into one result.")
final class MergeCommand implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "SHARD.json", description = "Every shard, once each.")
    List<Path> files = new ArrayList<>();

    @Mixin
    AuditedOutput output = new AuditedOutput();

    private final Terminal terminal;

    MergeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        output.prepare(files);
        List<Map.Entry<String, String>> texts = files.stream()
                .map(file -> Map.entry(
                        file.toString(), TextSource.of(file, TextSource.LARGEST).content()))
                .toList();
        return output.deliver(terminal, new Shards(terminal.engine()).merge(texts), null);
    }
}
