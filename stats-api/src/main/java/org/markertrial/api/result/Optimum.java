package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;

/**
 * The best allocation ratios.
 *
 * @param design the design with those ratios
 * @param rows the design as given, then the optimum
 * @param surface the power over a grid of ratios, at the size of the rows
 */
public record Optimum(Design design, Account account, List<Row> rows, List<Point> surface) implements Result {
    /**
     * An allocation; its figures are null where it cannot test the hypothesis.
     *
     * @param nExact the patients that it needs for the stated power
     * @param n the size at which power and responders are compared
     */
    public record Row(
            String allocation,
            @Nullable Double pUnguided,
            @Nullable Double pTreated,
            @Nullable Double nExact,
            @Nullable Integer n,
            @Nullable Double power,
            @Nullable Double responders) {}

    /** The power at one pair of ratios. */
    public record Point(
            @Nullable Double pUnguided, @Nullable Double pTreated, double power) {}

    public Optimum {
        rows = List.copyOf(rows);
        surface = List.copyOf(surface);
    }
}
