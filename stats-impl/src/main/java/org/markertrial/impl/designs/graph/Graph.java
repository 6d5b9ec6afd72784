package org.markertrial.impl.designs.graph;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.impl.rule.Sets;

/** The weights that a graph gives to each intersection of its hypotheses (docs/methods-graph.md, "The graph"). */
public final class Graph {
    /** Weights are rounded to this, so that one reached by two paths is the same number. */
    private static final MathContext DIGITS = new MathContext(12);

    /** A row of transitions that falls short of 1 by less than this does so only by rounding. */
    private static final double ROUNDING = 1e-14;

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
        double[][] passes = design.transitions().stream().map(Graph::withLoss).toArray(double[][]::new);
        Sets.members(Sets.all(size) & ~remaining).forEach(rejected -> remove(rejected, weights, passes));
        return Arrays.stream(weights)
                .map(weight -> new BigDecimal(weight).round(DIGITS).doubleValue())
                .toArray();
    }

    /** Thirds, as they are typed, may add up to a little over 1. */
    private static double[] shares(List<Double> given) {
        double total =
                Math.max(1, given.stream().mapToDouble(Double::doubleValue).sum());
        return given.stream().mapToDouble(share -> share / total).toArray();
    }

    /** A row of transitions, followed by the share that it passes to nobody. */
    private static double[] withLoss(List<Double> given) {
        double[] row = Arrays.copyOf(shares(given), given.size() + 1);
        double loss = 1 - Arrays.stream(row).sum();
        row[given.size()] = loss < ROUNDING ? 0 : loss;
        return row;
    }

    /**
     * The usual update divides by one less what would come straight back. That is also the sum of all that goes elsewhere or
     * is lost, which keeps every digit of a tiny transition.
     */
    private void remove(int rejected, double[] weights, double[][] passes) {
        for (int from = 0; from < size; from++) {
            if (from != rejected) {
                weights[from] += weights[rejected] * passes[rejected][from];
                double[] row = passes[from];
                double through = row[rejected];
                for (int to = 0; to <= size; to++) {
                    row[to] = to == from || to == rejected ? 0 : row[to] + through * passes[rejected][to];
                }
                double kept = Arrays.stream(row).sum();
                Arrays.setAll(row, to -> kept > 0 ? row[to] / kept : to == size ? 1 : 0);
            }
        }
        weights[rejected] = 0;
    }

    /** Every weight above 0 that a hypothesis can come to hold, in order. */
    public List<Double> weightsOf(int hypothesis) {
        return reachable().stream()
                .map(remaining -> weight(remaining, hypothesis))
                .filter(weight -> weight > 0)
                .distinct()
                .sorted()
                .toList();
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
