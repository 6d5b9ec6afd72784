package org.markertrial.impl.designs.threshold;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.markertrial.impl.endpoint.NullModel;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.random.Draws;

/**
 * Counts the permutations of treatment whose maximum reaches the observed one (docs/methods-threshold.md, "Speed").
 * A batch of them walks each subset together, in loops that the compiler vectorises, to get the score and information
 * under no effect. Those bound the chi-square, so a model is fitted only when the bounds straddle the observed value.
 */
final class Permutations {

    private final MaxStatistic observed;
    private final Subsets subsets;
    private final SubsetModel model;
    private final int[] starts;
    private final long seed;

    /** By position, then by permutation: 1 if treated. */
    private final double[][] treated;

    private final int[] treatedIn;
    private final byte[] inside;

    private final double[] score;
    private final double[] information;

    /** For batches of up to {@code width} permutations. */
    Permutations(MaxStatistic observed, long seed, int width) {
        this.observed = observed;
        this.seed = seed;
        subsets = observed.subsets();
        model = subsets.model;
        starts = model.starts();

        // Row by row, since Java allocates a whole matrix by a much slower route.
        treated = new double[model.size()][];
        Arrays.setAll(treated, position -> new double[width]);
        treatedIn = new int[starts.length - 1];
        for (int stratum = 0; stratum < starts.length - 1; stratum++) {
            treatedIn[stratum] = IntStream.range(starts[stratum], starts[stratum + 1])
                    .map(model::treated)
                    .sum();
        }
        inside = new byte[model.size()];

        score = new double[width];
        information = new double[width];
    }

    /**
     * How many of {@code size} permutations, from number {@code first} on, reach the observed maximum. All counts up to
     * {@code few} serve alike, as do all above {@code many}, so there it gives one of that kind.
     */
    int count(int first, int size, int few, int many) {
        shuffle(first, size);
        BitSet reached = new BitSet();
        BitSet possible = new BitSet();
        Map<Integer, BitSet> doubts = new LinkedHashMap<>();
        for (int subset : observed.tried()) {
            BitSet doubtful = screen(subset, size, reached);
            if (reached.cardinality() > many) {
                return reached.cardinality();
            }
            doubts.put(subset, doubtful);
            possible.or(doubtful);
        }
        possible.or(reached);
        if (possible.cardinality() > few) {
            doubts.forEach((subset, doubtful) -> {
                doubtful.andNot(reached);
                if (!doubtful.isEmpty() && reached.cardinality() <= many) {
                    fit(subset, doubtful, reached);
                }
            });
        }
        return reached.cardinality();
    }

    private NullModel untreated(int subset) {
        Parallel.checkpoint();
        subsets.mark(subset, inside);
        return model.withoutTreatment(inside);
    }

    /** Adds the permutations that a subset's bounds show to reach the maximum, and returns those that they leave in doubt. */
    private BitSet screen(int subset, int size, BitSet reached) {
        NullModel untreated = untreated(subset);
        untreated.score(treated, size, score, information);
        double target = observed.target(subset);
        BitSet doubtful = new BitSet();
        for (int b = 0; b < size; b++) {
            if (!reached.get(b)) {
                switch (untreated.against(target, score[b], information[b])) {
                    case REACHES -> reached.set(b);
                    case IN_DOUBT -> doubtful.set(b);
                    case BELOW -> {}
                }
            }
        }
        return doubtful;
    }

    /** Adds those of some permutations whose fit in a subset reaches the maximum. */
    private void fit(int subset, BitSet doubtful, BitSet reached) {
        NullModel untreated = untreated(subset);
        doubtful.stream()
                .filter(b -> untreated.chiSquare(position -> (int) treated[position][b]) >= observed.target(subset))
                .forEach(reached::set);
    }

    /** Within each stratum, treats each patient in turn with the chance that keeps the number treated. */
    private void shuffle(int first, int size) {
        Draws[] draws = new Draws[size];
        Arrays.setAll(draws, b -> new Draws(seed, (long) first + b));
        int[] left = new int[size];
        for (int stratum = 0; stratum < starts.length - 1; stratum++) {
            int end = starts[stratum + 1];
            Arrays.fill(left, treatedIn[stratum]);
            for (int i = starts[stratum]; i < end; i++) {
                double[] patient = treated[i];
                for (int b = 0; b < size; b++) {
                    int chosen = (draws[b].below(end - i) - left[b]) >>> 31;
                    patient[b] = chosen;
                    left[b] -= chosen;
                }
            }
        }
    }
}
