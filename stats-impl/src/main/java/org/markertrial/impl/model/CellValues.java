package org.markertrial.impl.model;

import java.util.Arrays;

/** A number for each of the cells that a trial can have patients in. */
public final class CellValues {
    private final Cells cells;
    private final double[] values;

    public CellValues(Cells cells) {
        this.cells = cells;
        values = new double[cells.span()];
    }

    public double get(int cell) {
        return values[cell];
    }

    public void add(int cell, double value) {
        values[cell] += value;
    }

    public double sum(Cells subset) {
        return cells.sum(values, subset);
    }

    public void clear() {
        Arrays.fill(values, 0);
    }
}
