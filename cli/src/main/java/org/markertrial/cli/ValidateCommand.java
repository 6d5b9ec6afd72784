package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.request.Document;
import org.markertrial.io.view.TextView;
import org.markertrial.validation.Validation;
import org.markertrial.validation.ValidationView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Recomputes the published tables. */
@Command(description = "Recompute the published tables on this machine. With --report, print only the summary.")
final class ValidateCommand implements Callable<Integer> {

    @Option(names = "--quick", description = "Simulate a tenth of the trials.")
    boolean quick;

    @Option(
            names = "--data",
            paramLabel = "FILE.csv",
            description = "The prostate trial, with columns months, dead, des, ap and sg.")
    @Nullable
    Path data;

    @Mixin
    Output output = new Output();

    private final Terminal terminal;

    ValidateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        output.prepare(data == null ? List.of() : List.of(data));
        Document validation =
                terminal.run(output.threads, execution -> Validation.run(terminal.engine(), quick, data, execution));
        int status = output.print(
                terminal, validation, () -> TextView.of(ValidationView.sections(validation, output.report == null)));
        output.report(() -> ValidationView.report(validation));
        return status;
    }
}
