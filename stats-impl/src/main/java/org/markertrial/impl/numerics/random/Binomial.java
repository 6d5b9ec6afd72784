package org.markertrial.impl.numerics.random;

import org.jspecify.annotations.Nullable;

/**
 * Binomial draws for one probability and any count, at a cost that does not grow with the count. A narrow distribution
 * is inverted from a table that is kept for the next draw; a wide one uses Hörmann's (1993) transformed rejection. Not
 * for sharing between threads.
 */
public final class Binomial {
    private static final double WIDEST_TABLE = 400;
    private static final int TABLES = 512;

    private final double probability;
    private final @Nullable BinomialTable[] tables = new BinomialTable[TABLES];

    public Binomial(double probability) {
        this.probability = probability;
    }

    public int draw(int count, Draws draws) {
        if (count == 0 || probability <= 0) {
            return 0;
        }
        if (probability >= 1) {
            return count;
        }
        BinomialTable table = tables[count & (TABLES - 1)];
        if (table == null || table.count() != count) {
            if (count * probability * (1 - probability) > WIDEST_TABLE) {
                return byRejection(count, draws);
            }
            table = new BinomialTable(count, probability);
            tables[count & (TABLES - 1)] = table;
        }
        return table.quantile(draws.uniform());
    }

    private int byRejection(int count, Draws draws) {
        double p = Math.min(probability, 1 - probability);
        double sd = Math.sqrt(count * p * (1 - p));
        double b = 1.15 + 2.53 * sd;
        double a = -0.0873 + 0.0248 * b + 0.01 * p;
        while (true) {
            double u = draws.uniform() - 0.5;
            double v = draws.uniform();
            double edge = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / edge + b) * u + count * p + 0.5);
            boolean surely = edge >= 0.07 && v <= 0.92 - 4.2 / b;
            if (surely || underDensity(v * (2.83 + 5.1 / b) * sd / (a / (edge * edge) + b), k, count, p)) {
                return probability > 0.5 ? count - (int) k : (int) k;
            }
        }
    }

    /** Whether a height is at most P(k) / P(mode). */
    static boolean underDensity(double height, double k, int count, double p) {
        // Beyond these ends, 19 standard deviations out at least, the density is below the generator's resolution.
        if (k < 20 || k > count - 20) {
            return false;
        }
        double mode = Math.floor((count + 1.0) * p);
        double logRatio = (k - mode) * StrictMath.log(p * (count - k) / ((1 - p) * k))
                + (mode + 0.5) * StrictMath.log(mode / k)
                + (count - mode + 0.5) * StrictMath.log((count - mode) / (count - k))
                + stirling(mode)
                + stirling(count - mode)
                - stirling(k)
                - stirling(count - k);
        return StrictMath.log(height) <= logRatio;
    }

    /** What Stirling's formula leaves out of log x!. */
    private static double stirling(double x) {
        return (1 - 1 / (30 * x * x)) / (12 * x);
    }
}
