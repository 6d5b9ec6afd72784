package org.markertrial.bridge;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import javax.script.ScriptEngine;
import javax.script.ScriptException;

/** Defines the package's R functions in a script engine, for a Java program that hosts Renjin. */
public final class RenjinLoader {
    private RenjinLoader() {}

    /** Evaluates the R sources that this jar carries. The jar must be on the engine's class path. */
    public static void load(ScriptEngine engine) throws ScriptException {
        for (String file : read("R/index.txt").lines().toList()) {
            engine.eval(read("R/" + file));
        }
    }

    private static String read(String resource) {
        try (InputStream stream = Objects.requireNonNull(RenjinLoader.class.getResourceAsStream(resource), resource)) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
