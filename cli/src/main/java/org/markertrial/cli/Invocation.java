package org.markertrial.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.internal.Require;
import org.markertrial.io.request.Requests;
import org.markertrial.io.tree.Trees;
import picocli.CommandLine.ParseResult;

/** A command as it was typed. */
record Invocation(Terminal terminal, ParseResult parsed) {
    /** Null if the flag was not given. */
    <T> @Nullable T get(Flag<T> flag) {
        return parsed.matchedOptionValue(flag.name(), null);
    }

    <T> T get(Flag<T> flag, T otherwise) {
        return parsed.matchedOptionValue(flag.name(), otherwise);
    }

    /** The files that were given without a flag. */
    List<Path> files() {
        return parsed.commandSpec().positionalParameters().stream()
                .flatMap(parameter -> Trees.list(parameter.getValue()).stream())
                .map(Path.class::cast)
                .toList();
    }

    /** The values of those flags that were given, under their keys. */
    Map<String, Object> settings(List<? extends Flag<?>> flags) {
        Map<String, Object> settings = new LinkedHashMap<>();
        for (Flag<?> flag : flags) {
            Object value = get(flag);
            if (value != null && !Boolean.FALSE.equals(value)) {
                settings.put(flag.key(), value);
            }
        }
        return settings;
    }

    /** One number, or numbers that are each named after a marker group. */
    @Nullable
    Object byMarker(Flag<List<String>> flag) {
        return named(flag, "must be one number, or look like positive=1,negative=2");
    }

    /** Plain values, or values that each have a name. {@code rule} words the refusal of a mixture. */
    @Nullable
    Object named(Flag<List<String>> flag, String rule) {
        List<String> values = get(flag);
        return values == null || values.stream().noneMatch(value -> value.contains("=")) ? values : pairs(flag, rule);
    }

    /** Values that each have a name; none if the flag was not given. */
    Map<String, Object> pairs(Flag<List<String>> flag, String rule) {
        Map<String, Object> pairs = new LinkedHashMap<>();
        for (String value : get(flag, List.of())) {
            String[] sides = value.split("=", 2);
            Require.that(sides.length == 2, flag.key(), "`" + flag.name() + "` " + rule + ".");
            Require.that(
                    pairs.put(sides[0].strip(), sides[1]) == null,
                    flag.key(),
                    "`" + flag.name() + "` gives the same key twice.");
        }
        return pairs;
    }

    Engine engine() {
        return terminal.engine();
    }

    Requests requests() {
        return new Requests(engine());
    }

    <T> T run(Function<Execution, T> work) {
        return terminal.run(get(Output.THREADS), work);
    }
}
