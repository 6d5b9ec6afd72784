package org.markertrial.api.data;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A named, immutable column of numbers. NaN stands for a missing value. */
public final class Variable {
    private final String name;
    private final double[] values;

    private Variable(String name, double[] values) {
        this.name = name;
        this.values = values;
    }

    public static Variable of(String name, double... values) {
        return new Variable(name, values.clone());
    }

    public static Variable of(String name, int size, IntToDoubleFunction value) {
        double[] values = new double[size];
        Arrays.setAll(values, value);
        return new Variable(name, values);
    }

    public String name() {
        return name;
    }

    public int size() {
        return values.length;
    }

    public double get(int index) {
        return values[index];
    }

    public double[] toArray() {
        return values.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Variable that && name.equals(that.name) && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + Arrays.hashCode(values);
    }
}
