package org.markertrial.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.request.Operation;
import org.markertrial.io.request.Requests;
import org.markertrial.io.tree.Yaml;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that reads a plan, lets its flags override it, and runs it as a request. */
abstract class PlanCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "PLAN", description = "The plan, a YAML or JSON file.")
    Path plan = Path.of("");

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "The seed of any random work (default: the plan's, or a fresh one).")
    @Nullable
    String seed;

    @Mixin
    AuditedOutput output = new AuditedOutput();

    final Terminal terminal;
    private final Operation operation;

    PlanCommand(Terminal terminal, Operation operation) {
        this.terminal = terminal;
        this.operation = operation;
    }

    /** Puts this command's own flags into the request. */
    abstract void override(Map<String, Object> request);

    /** Sets a key if its flag was given, in place of the plan's value for it and for its rivals. */
    static void set(Map<String, Object> request, String key, @Nullable Object value, String... rivals) {
        if (value != null) {
            List.of(rivals).forEach(request::remove);
            request.put(key, value);
        }
    }

    /** The files that the command's flags name. */
    List<Path> otherInputs() {
        return List.of();
    }

    /** Fails before the work if its record could not be saved, or would replace a file that is read. */
    void prepare(Path... inputs) {
        output.prepare(Stream.concat(Stream.of(inputs), otherInputs().stream()).toList());
    }

    int run(Map<String, Object> request) {
        prepare(plan);
        return output.deliver(
                terminal,
                terminal.run(
                        output.threads, execution -> new Requests(terminal.engine()).run(request, null, execution)),
                null);
    }

    @Override
    public Integer call() {
        Map<String, Object> request =
                Yaml.read(TextSource.of(plan, Yaml.LARGEST).content(), plan.toString());
        request.put("operation", Words.label(operation));
        set(request, "seed", seed);
        override(request);
        return run(request);
    }
}
