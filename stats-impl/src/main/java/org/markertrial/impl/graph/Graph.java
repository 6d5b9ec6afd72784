package org.markertrial.impl.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.GraphDesign;

/** The weights that a graph gives to each intersection of its hypotheses (docs/methods-graph.md, "The graph"). */
public final class Graph {
    /** Weights are rounded to this, so that one reached by two paths is the same number. */
    private static final double PRECISION = 1e12;

    private final GraphDesign design;
    private final int size;
    private final AtomicReferenceArray<double @Nullable []> known;

    public Graph(GraphDesign design) {
        this.design = design;
        size = design.hypotheses().size();
        known = new AtomicReferenceArray<>(1 << size);
    }

    /** A hypothesis's weight once all but these have been rejected, in any order. */
    public double weight(int remaining, int hypothesis) {
        double[] weights = known.get(remaining);
        if (weights == null) {
            weights = weights(remaining);
            known.set(remaining, weights);
        }
        return weights[hypothesis];
    }

    private double[] weights(int remaining) {
        double[] weights = shares(design.weights());
        double[][] passes = design.transitions().stream().map(Graph::shares).toArray(double[][]::new);
        Sets.members(Sets.all(size) & ~remaining).forEach(rejected -> remove(rejected, weights, passes));
        return Arrays.stream(weights)
                .map(weight -> Math.rint(weight * PRECISION) / PRECISION)
                .toArray();
    }

    private static double[] shares(List<Double> given) {
        return atMostOne(given.stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** A loop of tiny transitions would magnify any rounding above 1. */
    private static double[] atMostOne(double[] shares) {
        double total = Math.max(1, Arrays.stream(shares).sum());
        Arrays.setAll(shares, i -> shares[i] / total);
        return shares;
    }

    private void remove(int rejected, double[] weights, double[][] passes) {
        for (int from = 0; from < size; from++) {
            if (from != rejected) {
                weights[from] += weights[rejected] * passes[rejected][from];
                double through = passes[from][rejected];
                double kept = 1 - through * passes[rejected][from];
                for (int to = 0; to < size; to++) {
                    passes[from][to] = to == from || to == rejected || kept < 1 / PRECISION
                            ? 0
                            : (passes[from][to] + through * passes[rejected][to]) / kept;
                }
                atMostOne(passes[from]);
            }
        }
        weights[rejected] = 0;
        Arrays.fill(passes[rejected], 0);
    }

    /** The sets of hypotheses that can be left, when only one that holds some weight can be rejected. */
    public List<Integer> reachable() {
        BitSet reached = new BitSet();
        reached.set(Sets.all(size));
        List<Integer> sets = new ArrayList<>();
        for (int set = Sets.all(size); set > 0; set = reached.previousSetBit(set - 1)) {
            int remaining = set;
            sets.add(remaining);
            Sets.members(remaining)
                    .filter(member -> weight(remaining, member) > 0)
                    .forEach(member -> reached.set(remaining & ~(1 << member)));
        }
        return sets;
    }
}
