package org.markertrial.impl.designs.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.result.Threshold;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.numerics.random.Draws;

/** The bootstrap distribution of the estimated cut-off: its interval, its region and the curve of benefit. */
final class CutoffBootstrap {
    private final Subsets subsets;
    private final double tail;
    private final int[] estimates;

    /** For each resample, by marker and cut-off, the curve that its own resamples give; empty without a band. */
    private final float[][][] innerCurves;

    private final long degenerate;

    CutoffBootstrap(Subsets subsets, double tail, long seed, Execution execution) {
        Resampling resampling = subsets.design.resampling();
        this.subsets = subsets;
        this.tail = tail;
        int[] all = new int[resampling.bootstraps()];
        innerCurves = new float[resampling.bandBootstraps() > 0 ? all.length : 0][][];
        AtomicLong failed = new AtomicLong();
        Supplier<CutoffEstimator> worker = () -> new CutoffEstimator(subsets, subsets.design.cutoffModel());
        Parallel.run(all.length, execution, worker, (estimator, index) -> {
            // Permutations take the streams from 0 up, so resamples take those from -1 down.
            Draws draws = new Draws(seed, -1L - index);
            int[] weight = estimator.resample(estimator.original(), draws);
            all[index] = estimator.estimate(weight);
            if (innerCurves.length > 0) {
                int[] inner = new int[resampling.bandBootstraps()];
                Arrays.setAll(inner, i -> estimator.estimate(estimator.resample(weight, draws)));
                int[] kept = usable(inner);
                failed.addAndGet(inner.length - kept.length);
                innerCurves[index] = IntStream.range(0, kept.length == 0 ? 0 : subsets.grids.size())
                        .mapToObj(marker -> toFloats(counts(kept, marker), kept.length))
                        .toArray(float[][]::new);
            }
        });
        estimates = usable(all);
        degenerate = failed.get() + all.length - estimates.length;
    }

    private static int[] usable(int[] estimates) {
        return Arrays.stream(estimates)
                .filter(subset -> subset != CutoffEstimator.NONE)
                .toArray();
    }

    private static float[] toFloats(int[] counts, int total) {
        float[] shares = new float[counts.length];
        for (int i = 0; i < counts.length; i++) {
            shares[i] = counts[i] / (float) total;
        }
        return shares;
    }

    /** Entry k counts the estimates below the marker's cut-off number k; the last entry counts them all. */
    private int[] counts(int[] chosen, int marker) {
        int[] counts = new int[subsets.grids.get(marker).size() + 1];
        for (int subset : chosen) {
            counts[subsets.index(subset, marker) + 1]++;
        }
        Arrays.parallelPrefix(counts, Integer::sum);
        return counts;
    }

    long degenerate() {
        return degenerate;
    }

    /** One marker's estimated cut-off, with its percentile interval. */
    Threshold.Cutoff cutoff(int best, int marker, String name) {
        MarkerGrid grid = subsets.grids.get(marker);
        double[] sorted = Arrays.stream(estimates)
                .mapToDouble(subset -> subsets.cutoff(subset, marker))
                .sorted()
                .toArray();
        int index = subsets.index(best, marker);
        return new Threshold.Cutoff(
                name, grid.side(), grid.value(index), end(sorted, false), end(sorted, true), grid.percentile(index));
    }

    /** One end of a percentile interval; null without resamples. */
    private @Nullable Double end(double[] sorted, boolean upper) {
        int inward = Math.max(0, (int) Solve.ceiling(tail * sorted.length) - 1);
        return sorted.length == 0 ? null : sorted[upper ? sorted.length - 1 - inward : inward];
    }

    /** At each cut-off and at the most extreme value, the share of resamples whose subset takes that value in. */
    List<Threshold.Benefit> benefit(int marker, String name) {
        MarkerGrid grid = subsets.grids.get(marker);
        int[] counts = counts(estimates, marker);
        List<Threshold.Benefit> curve = new ArrayList<>();
        for (int k = 0; k <= grid.size() && estimates.length > 0; k++) {
            int index = k;
            double value = k < grid.size() ? grid.value(k) : grid.extreme();
            double[] band = Arrays.stream(innerCurves)
                    .filter(inner -> inner.length > 0)
                    .mapToDouble(inner -> inner[marker][index])
                    .sorted()
                    .toArray();
            if (Double.isFinite(value)
                    && (k == 0 || k < grid.size() || grid.sign * grid.value(k - 1) < Double.POSITIVE_INFINITY)) {
                double share = counts[k] / (double) estimates.length;
                curve.add(new Threshold.Benefit(name, value, share, end(band, false), end(band, true)));
            }
        }
        return curve;
    }

    /** The most frequent combinations of cut-offs that together reach the confidence level. */
    List<Threshold.RegionPoint> region() {
        int[] counts = new int[subsets.count()];
        Arrays.stream(estimates).forEach(subset -> counts[subset]++);
        List<Threshold.RegionPoint> region = new ArrayList<>();
        int covered = 0;
        for (int subset : IntStream.range(0, counts.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> -counts[i]))
                .toList()) {
            if (subsets.grids.size() == 1 || covered >= (1 - 2 * tail) * estimates.length) {
                break;
            }
            covered += counts[subset];
            region.add(new Threshold.RegionPoint(
                    subsets.cutoff(subset, 0),
                    subsets.cutoff(subset, 1),
                    subsets.grids.size() > 2 ? subsets.cutoff(subset, 2) : null,
                    counts[subset] / (double) estimates.length));
        }
        return region;
    }
}
