package org.markertrial.impl.designs.threshold;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.random.Draws;

/** Finds the subset whose model fits best, in the data or in a resample of them. Each thread has its own. */
final class CutoffEstimator {
    static final int NONE = -1;

    private final Subsets subsets;
    private final SubsetModel.Profile model;
    private final byte[] inside;
    private final int[] level;
    private final int[] treated;

    /** 1 for each position that has a term of its own when it is in the subset. */
    private final int[] moves;

    CutoffEstimator(Subsets subsets, ThresholdDesign.CutoffModel kind) {
        this.subsets = subsets;
        model = subsets.model.profile();
        inside = new byte[subsets.model.size()];
        level = new int[inside.length];
        treated = IntStream.range(0, inside.length).map(subsets.model::treated).toArray();
        moves = kind == ThresholdDesign.CutoffModel.JOINT ? original() : treated;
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
        int allTreated = treatedIn(weight);

        int before = -1;
        for (int subset = 0; subset < profile.length; subset++) {
            subsets.mark(subset, inside);
            int patients = 0;
            int treatedInside = 0;
            for (int i = 0; i < inside.length; i++) {
                patients += inside[i] * weight[i];
                treatedInside += inside[i] * weight[i] * treated[i];
            }
            if (patients == before && subsets.grids.size() == 1) {
                profile[subset] = profile[subset - 1];
            } else {
                profile[subset] = allowed(patients, treatedInside, allTreated) ? fitMarked() : Double.NaN;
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
        int[] treatedAtRank = new int[atRank.length];
        for (int i = 0; i < rank.length; i++) {
            atRank[rank[i]] += weight[i];
            treatedAtRank[rank[i]] += weight[i] * treated[i];
        }
        int allTreated = treatedIn(weight);
        // Of the cut-offs that leave the same patients, only the first can be best.
        int[] tried = new int[subsets.count()];
        int[] levelOfRank = new int[atRank.length];
        int count = 0;
        for (int subset = 0, outside = 0, treatedOutside = 0; subset < tried.length; subset++) {
            outside += atRank[subset];
            treatedOutside += treatedAtRank[subset];
            if ((subset == 0 || atRank[subset] > 0) && allowed(outside, treatedOutside, allTreated)) {
                tried[count++] = subset;
            }
            levelOfRank[subset + 1] = count;
        }
        if (count == 0) {
            return NONE;
        }
        Arrays.setAll(level, i -> moves[i] * levelOfRank[rank[i]]);
        model.start(weight);
        IntPredicate contends = model.contenders(level, count);
        double[] profile = new double[count];
        Arrays.setAll(profile, k -> contends.test(k) ? logLikelihood(tried[k]) : Double.NaN);
        int best = best(profile);
        return best == NONE ? NONE : tried[best];
    }

    /** The log likelihood of one allowed subset, with each patient once. */
    double inData(int subset) {
        model.start(original());
        return logLikelihood(subset);
    }

    private int treatedIn(int[] weight) {
        return IntStream.range(0, weight.length)
                .map(i -> weight[i] * treated[i])
                .sum();
    }

    /** Whether one side of a cut-off, and so the other, has enough patients and both arms. */
    private boolean allowed(int patients, int treatedThere, int allTreated) {
        return holdsBothArms(patients, treatedThere)
                && holdsBothArms(inside.length - patients, allTreated - treatedThere);
    }

    private boolean holdsBothArms(int patients, int treatedThere) {
        return subsets.enough(patients) && treatedThere > 0 && treatedThere < patients;
    }

    private double logLikelihood(int subset) {
        subsets.mark(subset, inside);
        return fitMarked();
    }

    private double fitMarked() {
        Parallel.checkpoint();
        for (int i = 0; i < inside.length; i++) {
            inside[i] = (byte) (inside[i] & moves[i]);
        }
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
