package org.markertrial.impl.threshold;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.SubsetModel;

/** Finds the subset whose model fits best, in the data or in a resample of them. Each thread has its own. */
final class CutoffEstimator {
    static final int NONE = -1;

    private final Subsets subsets;
    private final SubsetModel.Profile model;
    private final byte[] inside;
    private final int[] level;

    CutoffEstimator(Subsets subsets) {
        this.subsets = subsets;
        model = subsets.model.profile();
        inside = new byte[subsets.model.size()];
        level = new int[inside.length];
    }

    /** Each patient once. */
    int[] original() {
        int[] weight = new int[inside.length];
        Arrays.fill(weight, 1);
        return weight;
    }

    /** How often each position is drawn when each stratum of a sample is resampled with replacement. */
    int[] resample(int[] weight, Draws draws) {
        int[] starts = subsets.model.starts();
        int[] pool = new int[inside.length];
        int filled = 0;
        for (int i = 0; i < weight.length; i++) {
            Arrays.fill(pool, filled, filled + weight[i], i);
            filled += weight[i];
        }
        int[] drawn = new int[inside.length];
        for (int stratum = 0; stratum < starts.length - 1; stratum++) {
            int start = starts[stratum];
            int size = starts[stratum + 1] - start;
            for (int i = 0; i < size; i++) {
                drawn[pool[start + draws.below(size)]]++;
            }
        }
        return drawn;
    }

    /** Each subset's log likelihood; NaN where a side is too small or lacks a treatment. */
    double[] profile(int[] weight) {
        model.start(weight);
        double[] profile = new double[subsets.count()];
        int before = -1;
        for (int subset = 0; subset < profile.length; subset++) {
            Parallel.checkpoint();
            subsets.mark(subset, inside);
            int patients = 0;
            for (int i = 0; i < inside.length; i++) {
                patients += inside[i] * weight[i];
            }
            if (patients == before && subsets.grids.size() == 1) {
                profile[subset] = profile[subset - 1];
            } else {
                profile[subset] = allowed(patients) ? model.logLikelihood(inside) : Double.NaN;
            }
            before = patients;
        }
        return profile;
    }

    /** What {@link #best} finds in the profile. With one marker, it fits only the subsets that the model cannot rule out. */
    int estimate(int[] weight) {
        if (subsets.grids.size() > 1) {
            return best(profile(weight));
        }
        int[] rank = subsets.grids.get(0).rank;
        int[] atRank = new int[subsets.count() + 1];
        for (int i = 0; i < rank.length; i++) {
            atRank[rank[i]] += weight[i];
        }
        // Of the cut-offs that leave the same patients, only the first can be best.
        int[] tried = new int[subsets.count()];
        int[] levelOfRank = new int[atRank.length];
        int count = 0;
        for (int subset = 0, outside = 0; subset < tried.length; subset++) {
            outside += atRank[subset];
            if ((subset == 0 || atRank[subset] > 0) && allowed(rank.length - outside)) {
                tried[count++] = subset;
            }
            levelOfRank[subset + 1] = count;
        }
        if (count == 0) {
            return NONE;
        }
        Arrays.setAll(level, i -> levelOfRank[rank[i]]);
        model.start(weight);
        IntPredicate contends = model.contenders(level, count);
        double[] profile = new double[count];
        Arrays.setAll(profile, k -> contends.test(k) ? logLikelihood(tried[k]) : Double.NaN);
        int best = best(profile);
        return best == NONE ? NONE : tried[best];
    }

    private boolean allowed(int patients) {
        return subsets.enough(patients) && subsets.enough(inside.length - patients);
    }

    private double logLikelihood(int subset) {
        Parallel.checkpoint();
        subsets.mark(subset, inside);
        return model.logLikelihood(inside);
    }

    /** The best subset, the first of any that tie; {@link #NONE} if no model could be fitted. */
    static int best(double[] profile) {
        int best = NONE;
        for (int subset = 0; subset < profile.length; subset++) {
            if (!Double.isNaN(profile[subset]) && (best == NONE || profile[subset] > profile[best] + 1e-7)) {
                best = subset;
            }
        }
        return best;
    }
}
