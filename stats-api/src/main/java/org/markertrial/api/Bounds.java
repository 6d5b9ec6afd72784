package org.markertrial.api;

import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/** A closed range of a share. */
public record Bounds(double low, double high) {
    public static final Bounds ALL = new Bounds(0, 1);

    void check(String argument) {
        Require.probability(argument, low);
        Require.value(high >= low && high <= 1, argument, high, "from " + Words.exact(low) + " to 1 at its upper end");
    }
}
