package org.markertrial.api.scenario;

import java.util.function.ObjDoubleConsumer;

/** A number for each marker group. */
public record ByMarker(double positive, double negative) {
    public static ByMarker both(double value) {
        return new ByMarker(value, value);
    }

    public double in(boolean positiveGroup) {
        return positiveGroup ? positive : negative;
    }

    void check(String argument, ObjDoubleConsumer<String> rule) {
        rule.accept(argument, positive);
        rule.accept(argument, negative);
    }
}
