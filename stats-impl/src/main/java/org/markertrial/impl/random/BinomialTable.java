package org.markertrial.impl.random;

import org.jspecify.annotations.Nullable;

/** A binomial distribution function, with a guide table that finds a quantile in about one step. */
final class BinomialTable {
    private static final int SLOTS = 512;
    private static final int DRAWS_BEFORE_GUIDE = 64;
    private static final int STRIDE = 8;

    private final int count;
    private final int least;
    private final double[] cumulative;
    /** For each equal slot of probability, its one quantile; or, if it has several, the complement of the first. */
    private short @Nullable [] guide;

    private int uses;

    BinomialTable(int count, double p) {
        this.count = count;
        int mode = (int) Math.min(count, (count + 1.0) * p);
        // Less than 1e-17 of the probability lies farther from the mode than this.
        int reach = (int) (9 * Math.sqrt(count * p * (1 - p))) + 25;
        least = Math.max(0, mode - reach);
        int most = Math.min(count, mode + reach);
        double odds = p / (1 - p);
        cumulative = new double[most - least + 1];
        cumulative[mode - least] = 1;
        for (int k = mode; k < most; k++) {
            cumulative[k + 1 - least] = cumulative[k - least] * odds * (count - k) / (k + 1);
        }
        for (int k = mode; k > least; k--) {
            cumulative[k - 1 - least] = cumulative[k - least] / odds * k / (count - k + 1);
        }
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        double total = cumulative[cumulative.length - 1];
        for (int i = 0; i < cumulative.length; i++) {
            cumulative[i] /= total;
        }
    }

    private short[] slots() {
        short[] slots = new short[SLOTS];
        int index = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            while (cumulative[index] <= slot / (double) SLOTS) {
                index++;
            }
            slots[slot] = (short) (cumulative[index] >= (slot + 1.0) / SLOTS ? index : ~index);
        }
        return slots;
    }

    int count() {
        return count;
    }

    int quantile(double uniform) {
        // A second stage has new probabilities in every trial, so its tables serve a few draws and cannot repay a
        // guide.
        if (guide == null && ++uses > DRAWS_BEFORE_GUIDE) {
            guide = slots();
        }
        int index = guide == null ? ~start(uniform) : guide[(int) (uniform * SLOTS)];
        if (index < 0) {
            index = ~index;
            while (cumulative[index] <= uniform) {
                index++;
            }
        }
        return least + index;
    }

    /** An index that is not after a quantile's, and at most a few before it. */
    private int start(double uniform) {
        int index = 0;
        while (index + STRIDE < cumulative.length && cumulative[index + STRIDE] <= uniform) {
            index += STRIDE;
        }
        return index;
    }
}
