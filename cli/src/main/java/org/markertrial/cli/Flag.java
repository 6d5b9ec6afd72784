package org.markertrial.cli;

import java.util.List;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A command's flag, whose value is a {@code T}.
 *
 * @param key its name with underscores, which is also the name of any setting of a plan that it overrides
 * @param form says how its value is parsed
 */
@SuppressWarnings("UnusedTypeParameter") // It is the type of what Invocation.get gives.
record Flag<T>(String key, String label, String help, UnaryOperator<OptionSpec.Builder> form) {
    static <T> Flag<T> of(Class<T> type, String key, String label, String help) {
        return new Flag<>(key, label, help, option -> option.type(type));
    }

    /** A value that stays as it was typed, so that it is checked as a plan's would be. */
    static Flag<String> text(String key, String label, String help) {
        return of(String.class, key, label, help);
    }

    /** A flag that is given once for each value. */
    static Flag<List<String>> repeated(String key, String label, String help) {
        return new Flag<>(key, label, help, option -> option.type(List.class));
    }

    /** Values between commas. */
    static Flag<List<String>> list(String key, String label, String help) {
        return new Flag<>(key, label, help, option -> option.type(List.class).splitRegex(","));
    }

    /** A flag without a value. */
    static Flag<Boolean> toggle(String key, String help) {
        return of(boolean.class, key, "", help);
    }

    String name() {
        return "--" + key.replace('_', '-');
    }

    OptionSpec option() {
        return form.apply(OptionSpec.builder(name()))
                .paramLabel(label)
                .description(help)
                .build();
    }
}
