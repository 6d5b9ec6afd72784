package org.markertrial.io.tree;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** A threshold analysis's table of subsets, seen along one of its markers. */
public final class CutoffProfile {
    private static final List<String> CUTOFFS = List.of("cutoff", "cutoff2", "cutoff3");

    private CutoffProfile() {}

    /** At each cut-off of one marker, as {@code rounding} gives it, a column's largest value over the cut-offs of the others. */
    public static NavigableMap<Double, Double> largest(
            Row result, int marker, String column, DoubleUnaryOperator rounding) {
        String cutoff = CUTOFFS.get(marker);
        NavigableMap<Double, Double> largest = new TreeMap<>();
        result.table("profile").stream()
                .filter(subset -> Double.isFinite(subset.number(cutoff)))
                .forEach(subset ->
                        largest.merge(rounding.applyAsDouble(subset.number(cutoff)), subset.number(column), Math::max));
        return largest;
    }
}
