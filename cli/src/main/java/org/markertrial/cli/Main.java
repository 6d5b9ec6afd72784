package org.markertrial.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.markertrial.api.Engine;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.seal.Envelope;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The command's entry point. Exit 0: done; 1: a validation or replay disagrees; 2: bad input; 3: any other failure. */
@CommandLine.Command(
        name = "markertrial",
        description = "Plans, simulates and analyses biomarker-guided clinical trials.",
        synopsisSubcommandLabel = "COMMAND",
        footer =
                "%nA plan is a YAML or JSON file; see docs/reference.md and examples/.%nExit 0: done. 1: a validation or replay disagrees. 2: bad input.")
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    @SuppressWarnings("SystemConsoleNull") // On a Java that always has a console, progress is merely redrawn in a log.
    public static void main(String[] arguments) throws IOException {
        PrintWriter out = new PrintWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), StandardCharsets.UTF_8));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8));
        System.exit(run(new Terminal(Engine.load(), out, err, System.console() != null), asTyped(arguments)));
    }

    /** In the C locale Java loses the accents of its arguments, but Linux still has them. */
    private static String[] asTyped(String[] arguments) throws IOException {
        if (!TextFiles.ASCII_NAMES || String.join("", arguments).indexOf('\ufffd') < 0) {
            return arguments;
        }
        String[] line =
                new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), StandardCharsets.UTF_8).split("\0", -1);
        return Arrays.copyOfRange(line, line.length - 1 - arguments.length, line.length - 1);
    }

    static int run(Terminal terminal, String... arguments) {
        CommandLine line = new CommandLine(new Main());
        line.getCommandSpec().version("markertrial " + Envelope.PRODUCT_VERSION);
        List<Command> commands = Commands.all();
        // Setting up a command takes time, so the others are left out when one is named.
        List<Command> named = commands.stream()
                .filter(command -> arguments.length > 0 && command.name.equals(arguments[0]))
                .toList();
        for (Command command : named.isEmpty() ? commands : named) {
            command.addTo(line, terminal);
        }
        line.setOut(terminal.out())
                .setErr(terminal.err())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Path.class, name -> {
                    try {
                        return TextFiles.path(name);
                    } catch (InvalidInputException refusal) {
                        throw new CommandLine.TypeConversionException(refusal.getMessage());
                    }
                });
        line.setExecutionExceptionHandler((failure, command, parsed) -> terminal.fail(failure));
        line.setParameterExceptionHandler((failure, given) -> {
            terminal.err().println("Error: " + failure.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(failure, terminal.err());
            terminal.err()
                    .println("Run `" + failure.getCommandLine().getCommandSpec().qualifiedName()
                            + " --help` for the usage.");
            return 2;
        });
        int status;
        try {
            status = line.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
        } catch (VirtualMachineError | LinkageError failure) {
            status = terminal.fail(failure);
        }
        if (terminal.out().checkError()) {
            terminal.err().println("Error: the result could not be written to standard output.");
            status = 3;
        }
        terminal.err().flush();
        return arguments.length == 0 ? 2 : status;
    }
}
