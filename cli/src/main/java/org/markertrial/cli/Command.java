package org.markertrial.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToIntFunction;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command: the files and flags that it takes, and its action, which gives the exit status. */
final class Command {
    /** Beyond this, the help lists the flags in their groups, and leaves them out of its first line. */
    private static final int MANY_FLAGS = 30;

    final String name;
    private final String description;
    private final ToIntFunction<Invocation> action;
    private final List<PositionalParamSpec> files = new ArrayList<>();
    private final List<Flag<?>> flags = new ArrayList<>();

    Command(String name, String description, ToIntFunction<Invocation> action) {
        this.name = name;
        this.description = description;
        this.action = action;
    }

    /** The next file that it takes. The arity is "1", "0..1" or "1..*". */
    Command file(String label, String arity, String help) {
        boolean several = arity.endsWith("*");
        files.add(PositionalParamSpec.builder()
                .index(files.size() + (several ? "..*" : ""))
                .arity(arity)
                .required(arity.startsWith("1"))
                .type(several ? List.class : Path.class)
                .auxiliaryTypes(Path.class)
                .paramLabel(label)
                .description(help)
                .build());
        return this;
    }

    Command flags(List<? extends Flag<?>> more) {
        flags.addAll(more);
        return this;
    }

    void addTo(CommandLine program, Terminal terminal) {
        Callable<Integer> work = () -> action.applyAsInt(
                new Invocation(terminal, program.getParseResult().subcommand()));
        CommandSpec spec = CommandSpec.wrapWithoutInspection(work);
        files.forEach(spec::addPositional);
        flags.forEach(flag -> spec.addOption(flag.option()));
        boolean many = flags.size() > MANY_FLAGS;
        spec.usageMessage().description(description).sortOptions(!many).abbreviateSynopsis(many);
        program.addSubcommand(name, spec);
    }
}
