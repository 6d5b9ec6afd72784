package org.markertrial.impl.designs.threshold;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.numerics.Parallel;

/**
 * The largest likelihood-ratio chi-square over some subsets, as observed.
 *
 * @param bonus what is added to the statistic of {@link Subsets#EVERYONE}
 * @param winner the subset that gives the largest
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read in a hot loop.
record MaxStatistic(Subsets subsets, int[] tried, double bonus, double value, int winner) {
    /** Procedure A's second stage, or procedure B. */
    static MaxStatistic of(Subsets subsets) {
        ThresholdDesign design = subsets.design;
        boolean upper = design.procedure() == ThresholdDesign.Procedure.A;
        int[] candidates = subsets.candidates(upper);
        if (upper && candidates.length == 0) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_CUTOFF);
        }
        int[] tried = upper
                ? candidates
                : IntStream.concat(IntStream.of(Subsets.EVERYONE), Arrays.stream(candidates))
                        .toArray();
        double most = -1;
        int winner = tried[0];
        for (int subset : tried) {
            Parallel.checkpoint();
            double statistic = Math.pow(subsets.signedRoot(subsets.marked(subset)), 2)
                    + (subset == Subsets.EVERYONE ? design.r() : 0);
            if (statistic > most) {
                most = statistic;
                winner = subset;
            }
        }
        return new MaxStatistic(subsets, tried, design.r(), most, winner);
    }

    /** What a subset's chi-square must reach to equal the observed maximum, forgiving rounding error in a tie. */
    double target(int subset) {
        return value * (1 - 1e-9) - 1e-9 - (subset == Subsets.EVERYONE ? bonus : 0);
    }
}
