package org.markertrial.impl.designs.graph;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.impl.rule.Sets;

/** The weights that a graph gives to each intersection of its hypotheses (docs/methods-graph.md, "The graph"). */
public final class Graph {
    /** Weights are rounded to this, so that one reached by two paths is the same number. */
    private static final MathContext DIGITS = new MathContext(12);

    /** A row of transitions that falls short of 1 by less than this does so only by rounding. */
    private static final double ROUNDING = 1e-14;

    /** The most sets of hypotheses that are gone through to find every weight. A graph of up to 14 has no more. */
    private static final int MOST_SETS = 1 << 14;

    private final int size;
    private final double[] initial;
    private final double[][] transitions;
    private final BySet<double[]> known = new BySet<>(this::weights);

    public Graph(GraphDesign design) {
        size = design.hypotheses().size();
        initial = shares(design.weights());
        transitions = design.transitions().stream().map(Graph::withLoss).toArray(double[][]::new);
    }

    /** A hypothesis's weight once all but these have been rejected, in any order. */
    public double weight(int remaining, int hypothesis) {
        return known.get(remaining)[hypothesis];
    }

    private double[] weights(int remaining) {
        double[] weights = initial.clone();
        double[][] passes = Arrays.stream(transitions).map(double[]::clone).toArray(double[][]::new);
        int left = Sets.all(size);
        for (int rest = left & ~remaining; rest != 0; rest &= rest - 1) {
            left &= ~Integer.lowestOneBit(rest);
            remove(Integer.numberOfTrailingZeros(rest), left, weights, passes);
        }
        Arrays.setAll(
                weights,
                each -> weights[each] == 0
                        ? 0
                        : new BigDecimal(weights[each]).round(DIGITS).doubleValue());
        return weights;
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
    private void remove(int rejected, int left, double[] weights, double[][] passes) {
        for (int rest = left; rest != 0; rest &= rest - 1) {
            int from = Integer.numberOfTrailingZeros(rest);
            weights[from] += weights[rejected] * passes[rejected][from];
            double[] row = passes[from];
            double through = row[rejected];
            double kept = 0;
            for (int to = 0; to <= size; to++) {
                row[to] = to == from || to == rejected ? 0 : row[to] + through * passes[rejected][to];
                kept += row[to];
            }
            for (int to = 0; to <= size; to++) {
                row[to] = kept > 0 ? row[to] / kept : to == size ? 1 : 0;
            }
        }
        weights[rejected] = 0;
    }

    /**
     * Each hypothesis's weights above 0, in order.
     *
     * @param whole false if some had too many to list, and so has only those that it comes to as the others are rejected in turn
     */
    public record Weights(List<List<Double>> each, boolean whole) {}

    /** Every weight that each hypothesis can come to hold, unless those are more than {@code most}. */
    public Weights weights(long most) {
        Optional<List<Integer>> sets = reachable();
        List<List<Double>> each = new ArrayList<>();
        boolean whole = true;
        for (int hypothesis = 0; hypothesis < size; hypothesis++) {
            List<Double> all = weightsIn(sets.orElse(List.of()), hypothesis);
            boolean listed = sets.isPresent() && all.size() <= most;
            each.add(listed ? all : inTurn(hypothesis));
            whole &= listed;
        }
        return new Weights(each, whole);
    }

    /** Those that a hypothesis comes to as the others are rejected, each time the first that can be. */
    List<Double> inTurn(int hypothesis) {
        List<Integer> sets = new ArrayList<>();
        for (int left = Sets.all(size), next = 0; next >= 0; left &= ~(1 << next)) {
            int remaining = left;
            sets.add(remaining);
            next = Sets.members(remaining)
                    .filter(other -> other != hypothesis && weight(remaining, other) > 0)
                    .findFirst()
                    .orElse(-1);
        }
        return weightsIn(sets, hypothesis);
    }

    private List<Double> weightsIn(List<Integer> sets, int hypothesis) {
        return sets.stream()
                .map(remaining -> weight(remaining, hypothesis))
                .filter(weight -> weight > 0)
                .distinct()
                .sorted()
                .toList();
    }

    /** The sets of hypotheses that can be left, when only one that holds some weight can be rejected; empty if they are too many. */
    private Optional<List<Integer>> reachable() {
        NavigableSet<Integer> reached = new TreeSet<>(Set.of(Sets.all(size)));
        for (Integer set = reached.last(); set != null && reached.size() <= MOST_SETS; set = reached.lower(set)) {
            int remaining = set;
            Sets.members(remaining)
                    .filter(member -> weight(remaining, member) > 0)
                    .forEach(member -> reached.add(remaining & ~(1 << member)));
        }
        return reached.size() > MOST_SETS ? Optional.empty() : Optional.of(List.copyOf(reached));
    }
}
