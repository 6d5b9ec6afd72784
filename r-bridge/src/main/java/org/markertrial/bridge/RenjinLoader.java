package org.markertrial.bridge;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.script.ScriptEngine;
import javax.script.ScriptException;
import org.markertrial.io.file.TextFiles;

/** Defines the package's R functions in a script engine, for a Java program that hosts Renjin. */
public final class RenjinLoader {
    private static final Pattern EXPORT = Pattern.compile("(?m)^(?:export|S3method)\\((.+)\\)");

    private RenjinLoader() {}

    /**
     * Attaches the package's exported functions and methods, leaving the global environment as it is. The jar must be on
     * the engine's class path.
     */
    public static void load(ScriptEngine engine) throws ScriptException {
        engine.eval(script());
    }

    /** The R sources that this jar carries, wrapped in an environment of their own. */
    public static String script() {
        String sources =
                read("R/index.txt").lines().map(file -> read("R/" + file)).collect(Collectors.joining("\n"));
        String exported = EXPORT.matcher(read("NAMESPACE"))
                .results()
                .map(found -> "\"" + found.group(1).replaceAll("\\w+::|\"", "").replace(',', '.') + "\"")
                .collect(Collectors.joining(", "));
        return "local({\n" + sources + "\ninvisible(attach(mget(c(" + exported
                + "), envir = environment()), name = \"markertrial\", warn.conflicts = FALSE))"
                + "\n}, envir = new.env(parent = parent.env(globalenv())))\n";
    }

    private static String read(String resource) {
        return TextFiles.resource(RenjinLoader.class, resource);
    }
}
