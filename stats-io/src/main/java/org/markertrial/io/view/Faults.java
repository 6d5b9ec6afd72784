package org.markertrial.io.view;

import java.util.Arrays;
import org.markertrial.io.seal.Envelope;

/** Words a fault of the program itself, with its place in the source for a report but none of Java's own text. */
public final class Faults {
    private Faults() {}

    public static String describe(Throwable fault) {
        Throwable root = fault;
        for (int depth = 0; depth < 10 && root.getCause() != null; depth++) {
            root = root.getCause();
        }
        String place = Arrays.stream(root.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("org.markertrial."))
                .findFirst()
                .map(frame ->
                        ", at " + frame.getClassName().replaceAll(".*\\.|\\$.*", "") + " " + frame.getLineNumber())
                .orElse("");
        return "markertrial failed unexpectedly, by a fault of its own (version " + Envelope.PRODUCT_VERSION + place
                + ").";
    }
}
