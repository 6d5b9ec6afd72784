package org.markertrial.impl.designs.threshold;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.impl.numerics.Solve;

/**
 * One marker's candidate cut-offs, and where each patient stands among them. Values are turned so that high ones
 * benefit, and only their order is used.
 */
final class MarkerGrid {
    /** 1 if high values benefit, -1 if low ones do. */
    final int sign;

    final boolean thinned;

    /** For each position in the sample, the number of cut-offs that its value lies beyond. */
    final int[] rank;

    private final double[] sorted;
    private final double[] cutoffs;

    /** {@code values} are in the sample's order. With {@code open}, one more cut-off takes the marker out of a joint rule. */
    MarkerGrid(double[] values, CutoffSearch search, CutoffSearch.Direction direction, int most, boolean open) {
        sign = direction == CutoffSearch.Direction.HIGH ? 1 : -1;
        double[] turned = Arrays.stream(values).map(this::turn).toArray();
        sorted = turned.clone();
        Arrays.sort(sorted);
        double[] grid = search.cutoffs().isEmpty() ? distinct(sorted) : given(search);
        thinned = search.cutoffs().isEmpty() && grid.length > most;
        if (thinned) {
            grid = distinct(IntStream.range(1, most)
                    .mapToDouble(i -> quantile(i / (double) most))
                    .toArray());
        }
        DoubleStream inner =
                Arrays.stream(grid).filter(cutoff -> cutoff >= sorted[0] && cutoff < sorted[sorted.length - 1]);
        double outer = search.join() == CutoffSearch.Join.AND ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        cutoffs = (open ? DoubleStream.concat(inner, DoubleStream.of(outer)).sorted() : inner).toArray();
        rank = new int[values.length];
        Arrays.setAll(rank, i -> countBelow(cutoffs, turned[i]));
    }

    /** Adding zero turns -0 into 0, which would otherwise sort apart. */
    private double turn(double value) {
        return sign * value + 0.0;
    }

    private double[] given(CutoffSearch search) {
        return distinct(search.cutoffs().stream()
                .mapToDouble(cutoff -> search.cutoffScale() == CutoffSearch.Scale.VALUE
                        ? turn(cutoff)
                        : quantile(sign > 0 ? cutoff : 1 - cutoff))
                .sorted()
                .toArray());
    }

    private static double[] distinct(double[] increasing) {
        return IntStream.range(0, increasing.length)
                .filter(i -> i == 0 || increasing[i] > increasing[i - 1])
                .mapToDouble(i -> increasing[i])
                .toArray();
    }

    /** The least value with this share of the patients at or below it. */
    private double quantile(double share) {
        int count = (int) Solve.ceiling(share * sorted.length);
        return count == 0 ? Double.NEGATIVE_INFINITY : sorted[count - 1];
    }

    private static int countBelow(double[] increasing, double value) {
        int low = 0;
        int high = increasing.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (increasing[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    int size() {
        return cutoffs.length;
    }

    /** Which of so many groups of equal size holds a value. Patients with the same value are in the same group. */
    int group(double value, int groups) {
        return (int) ((long) groups * countBelow(sorted, turn(value)) / sorted.length);
    }

    /** The side of a cut-off that benefits. */
    String side() {
        return sign > 0 ? ">" : "<";
    }

    boolean constant() {
        return sorted[0] == sorted[sorted.length - 1];
    }

    /** A cut-off on the marker's own scale. */
    double value(int index) {
        return turn(cutoffs[index]);
    }

    /** The most extreme value seen on the side that benefits. */
    double extreme() {
        return turn(sorted[sorted.length - 1]);
    }

    /** The share of patients whose marker is at or below a cut-off. */
    double percentile(int index) {
        double count = sign > 0
                ? countBelow(sorted, Math.nextUp(cutoffs[index]))
                : sorted.length - countBelow(sorted, cutoffs[index]);
        return count / sorted.length;
    }
}
