package org.markertrial.impl.threshold;

import java.util.Arrays;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.SubsetModel;

/** Finds the subset whose model fits best, in the data or in a resample of them. Each thread has its own. */
final class CutoffEstimator {
    static final int NONE = -1;

    private final Subsets subsets;
    private final SubsetModel.Profile model;
    private final byte[] inside;

    CutoffEstimator(Subsets subsets) {
        this.subsets = subsets;
        model = subsets.model.profile();
        inside = new byte[subsets.model.size()];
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
                boolean allowed = subsets.enough(patients) && subsets.enough(inside.length - patients);
                profile[subset] = allowed ? model.logLikelihood(inside) : Double.NaN;
            }
            before = patients;
        }
        return profile;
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
