package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.PreviousLook;
import org.markertrial.io.request.Requests;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Find the chance of each claim, given an interim analysis.")
final class ConditionalPowerCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "RECORD", description = "The audit record of the interim analysis.")
    Path record = Path.of("");

    @Option(
            names = "--effect",
            split = ",",
            paramLabel = "E",
            description =
                    "The effect from now on, on the scale of the estimates: one number, or positive=E,negative=E (default: as seen so far).")
    @Nullable
    List<String> effect;

    @Mixin
    AuditedOutput output = new AuditedOutput();

    private final Terminal terminal;

    ConditionalPowerCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        output.prepare(List.of(record));
        Requests requests = new Requests(terminal.engine());
        Map<String, Object> request =
                PreviousLook.of(AuditRecord.read(record), "analysis", requests).conditionalPower(Map.of());
        PlanCommand.set(request, "effect", LookFlags.byMarker("effect", effect));
        return output.deliver(
                terminal, terminal.run(output.threads, execution -> requests.run(request, null, execution)), null);
    }
}
