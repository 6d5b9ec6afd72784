package org.markertrial.impl.threshold;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.NullModel;
import org.markertrial.impl.trial.SubsetModel;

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

    private final IntUnaryOperator[] assignments;
    private final int[] treatedIn;
    private final byte[] inside;
    private final boolean[] reached;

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
        assignments = new IntUnaryOperator[width];
        Arrays.setAll(assignments, b -> (IntUnaryOperator) position -> (int) treated[position][b]);
        treatedIn = new int[starts.length - 1];
        for (int stratum = 0; stratum < starts.length - 1; stratum++) {
            treatedIn[stratum] = IntStream.range(starts[stratum], starts[stratum + 1])
                    .map(model::treated)
                    .sum();
        }
        inside = new byte[model.size()];
        reached = new boolean[width];

        score = new double[width];
        information = new double[width];
    }

    /** The permutations in a batch, fewer for many patients so that it stays within 16 MB. */
    static int width(int patients) {
        return Math.max(1, Math.min(256, 2_000_000 / patients));
    }

    /** How many of {@code size} permutations, from number {@code first} on, reach the observed maximum. */
    int count(int first, int size) {
        shuffle(first, size);
        Arrays.fill(reached, false);
        int count = 0;
        for (int subset : observed.tried()) {
            Parallel.checkpoint();
            subsets.mark(subset, inside);
            NullModel untreated = model.withoutTreatment(inside);
            untreated.score(treated, size, score, information);
            double target = observed.target(subset);
            for (int b = 0; b < size; b++) {
                if (!reached[b] && untreated.reaches(target, score[b], information[b], assignments[b])) {
                    reached[b] = true;
                    count++;
                }
            }
        }
        return count;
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
