package org.markertrial.impl.numerics.random;

import java.util.stream.IntStream;

/** A binomial distribution function. A quantile is sought from its normal approximation, which is seldom a step out. */
final class BinomialTable {
    private static final int SLOTS = 2048;

    /** About the normal quantile of each equal slot of probability, by Tukey's lambda distribution. No draw depends on it. */
    private static final double[] DEVIATE = IntStream.range(0, SLOTS)
            .mapToDouble(slot -> (slot + 0.5) / SLOTS)
            .map(share -> 4.91 * (Math.pow(share, 0.14) - Math.pow(1 - share, 0.14)))
            .toArray();

    private final int count;
    private final int least;
    private final double[] cumulative;

    /** The guessed index is a quadratic in the deviate, whose last term allows for skewness. */
    private final double centre;

    private final double sd;
    private final double skew;

    BinomialTable(int count, double p) {
        this.count = count;
        int mode = (int) Math.min(count, (count + 1.0) * p);
        sd = Math.sqrt(count * p * (1 - p));
        // Less than 1e-17 of the probability lies farther from the mode than this.
        int reach = (int) (9 * sd) + 25;
        least = Math.max(0, mode - reach);
        int most = Math.min(count, mode + reach);
        skew = (1 - 2 * p) / 6;
        centre = count * p - least + 0.5 - skew;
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

    int count() {
        return count;
    }

    int quantile(double uniform) {
        double z = DEVIATE[(int) (uniform * SLOTS)];
        int index = Math.max(0, Math.min(cumulative.length - 1, (int) (centre + z * (sd + z * skew))));
        while (cumulative[index] <= uniform) {
            index++;
        }
        while (index > 0 && cumulative[index - 1] > uniform) {
            index--;
        }
        return least + index;
    }
}
