package org.markertrial.impl.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Gamma;

/**
 * The permutation distribution of the sum of one arm's scores within strata, by Skovgaard's (1987) double saddlepoint
 * approximation (docs/methods-tests.md, "The permutation test"). Add each stratum's rows, then ask for {@link #z}.
 */
public final class PermutationTail {
    /** Scores this near are tied. */
    private static final double TIE = 1e-10;

    /** Nearer to the centre than this, the approximation is a ratio of two vanishing numbers. */
    private static final double CENTRE = 0.01;

    private static final double CONVERGED = 1e-14;
    private static final int ITERATIONS = 100;

    private final List<Stratum> strata = new ArrayList<>();
    private double[] score = new double[16];
    private double[] count = new double[16];
    private int size;
    private Stratum open = new Stratum(0);

    /** A run of rows, with what each arm has in it. */
    private static final class Stratum {
        final int from;
        int to;
        double patients;
        double first;
        double total;
        double firstTotal;
        double firstLowest = Double.POSITIVE_INFINITY;
        double firstHighest = Double.NEGATIVE_INFINITY;
        double otherLowest = Double.POSITIVE_INFINITY;
        double otherHighest = Double.NEGATIVE_INFINITY;

        Stratum(int from) {
            this.from = from;
        }

        double mean() {
            return total / patients;
        }
    }

    /** Adds patients who share a score and an arm. A larger score is a higher outcome. */
    public void add(double value, double patients, boolean inFirstArm) {
        if (patients == 0) {
            return;
        }
        if (size == score.length) {
            score = Arrays.copyOf(score, 4 * size);
            count = Arrays.copyOf(count, 4 * size);
        }
        score[size] = value;
        count[size++] = patients;
        open.patients += patients;
        open.total += patients * value;
        if (inFirstArm) {
            open.first += patients;
            open.firstTotal += patients * value;
            open.firstLowest = Math.min(open.firstLowest, value);
            open.firstHighest = Math.max(open.firstHighest, value);
        } else {
            open.otherLowest = Math.min(open.otherLowest, value);
            open.otherHighest = Math.max(open.otherHighest, value);
        }
    }

    /** Ends a stratum. One that lacks an arm has a single permutation, and is dropped. */
    public void endStratum() {
        if (open.first > 0 && open.first < open.patients) {
            open.to = size;
            strata.add(open);
            for (int i = open.from; i < size; i++) {
                score[i] -= open.mean();
            }
        } else {
            size = open.from;
        }
        open = new Stratum(size);
    }

    /** The normal deviate that has the mid-p-value of the first arm's sum; NaN at the centre, or if the sum cannot vary. */
    public double z() {
        boolean highest = strata.stream().allMatch(each -> each.firstLowest >= each.otherHighest - TIE);
        boolean lowest = strata.stream().allMatch(each -> each.firstHighest <= each.otherLowest + TIE);
        if (highest || lowest) {
            return highest && lowest
                    ? Double.NaN
                    : highest ? atEdge(each -> each.firstLowest, 1) : -atEdge(each -> each.firstHighest, -1);
        }
        Tilt start = new Tilt(new double[strata.size()], 0);
        Tilt tilt = start;
        for (int iteration = 0; iteration < ITERATIONS && tilt.gain > CONVERGED; iteration++) {
            tilt = tilt.next();
        }
        double r = Math.copySign(Math.sqrt(2 * Math.max(0, start.value - tilt.value)), tilt.slope);
        double u = tilt.slope * Math.sqrt(tilt.variance) * Math.exp((tilt.logSpread - start.logSpread) / 2);
        return Math.abs(r) < CENTRE ? Double.NaN : r + Math.log(u / r) / r;
    }

    /** The sum is as extreme as it can be, so only the patients who are tied at each stratum's cut could be exchanged. */
    private double atEdge(ToDoubleFunction<Stratum> cut, int side) {
        double logChance = 0;
        for (Stratum stratum : strata) {
            double tied = 0;
            double beyond = 0;
            for (int i = stratum.from; i < stratum.to; i++) {
                double gap = side * (score[i] + stratum.mean() - cut.applyAsDouble(stratum));
                tied += Math.abs(gap) <= TIE ? count[i] : 0;
                beyond += gap > TIE ? count[i] : 0;
            }
            logChance += logChoose(tied, stratum.first - beyond) - logChoose(stratum.patients, stratum.first);
        }
        return Normal.critical(Math.exp(logChance) / 2);
    }

    private static double logChoose(double n, double k) {
        return Gamma.logGamma(n + 1) - Gamma.logGamma(k + 1) - Gamma.logGamma(n - k + 1);
    }

    /**
     * The assignment in which a patient's log odds of the first arm are moved by the stratum's {@code shift}, plus the
     * {@code slope} times the score. The saddlepoint is where {@code value}, which is convex, is least.
     */
    private final class Tilt {
        private final double[] shift;
        private final double slope;
        private double value;

        /** The variance of the sum given the arms' sizes, and the logarithm of the product of those sizes' variances. */
        private double variance;

        private double logSpread;

        /** Newton's step, and twice what it is expected to gain. */
        private final double[] shiftStep;

        private final double slopeStep;
        private double gain;

        Tilt(double[] shift, double slope) {
            this.shift = shift;
            this.slope = slope;
            shiftStep = new double[shift.length];
            double[] regression = new double[shift.length];
            double surplus = 0;
            for (int k = 0; k < shift.length; k++) {
                surplus += add(k, regression);
            }
            slopeStep = -surplus / variance;
            gain -= surplus * slopeStep;
            for (int k = 0; k < shift.length; k++) {
                shiftStep[k] -= regression[k] * slopeStep;
            }
        }

        /** Adds a stratum, and returns by how much its sum is expected to exceed the one seen, given the arms' sizes. */
        private double add(int k, double[] regression) {
            Stratum stratum = strata.get(k);
            double base = Math.log(stratum.first / (stratum.patients - stratum.first)) + shift[k];
            double seen = stratum.firstTotal - stratum.first * stratum.mean();
            double patients = 0;
            double sum = 0;
            double spread = 0;
            double products = 0;
            double squares = 0;
            // Rows of one patient share a logarithm, which would otherwise take half of the time.
            double product = 1;
            for (int i = stratum.from; i < stratum.to; i++) {
                double logOdds = base + slope * score[i];
                double odds = Math.exp(-Math.abs(logOdds));
                double likelier = 1 / (1 + odds);
                double expected = count[i] * (logOdds > 0 ? likelier : odds * likelier);
                double weight = count[i] * odds * likelier * likelier;
                patients += expected;
                sum += expected * score[i];
                spread += weight;
                products += weight * score[i];
                squares += weight * score[i] * score[i];
                value += count[i] * Math.max(0, logOdds);
                if (count[i] == 1 && product < 1e300) {
                    product *= 1 + odds;
                } else {
                    value += count[i] * Math.log1p(odds) + Math.log(product);
                    product = 1;
                }
            }
            value += Math.log(product) - shift[k] * stratum.first - slope * seen;
            regression[k] = products / spread;
            variance += squares - products * regression[k];
            logSpread += Math.log(spread);
            shiftStep[k] = (stratum.first - patients) / spread;
            gain += shiftStep[k] * (stratum.first - patients);
            return sum - seen + regression[k] * (stratum.first - patients);
        }

        /** After Newton's step, which is halved until it goes downhill. */
        Tilt next() {
            for (double length = 1; ; length /= 2) {
                double[] moved = new double[shift.length];
                for (int k = 0; k < moved.length; k++) {
                    moved[k] = shift[k] + length * shiftStep[k];
                }
                Tilt next = new Tilt(moved, slope + length * slopeStep);
                if ((next.value <= value + 1e-12 * Math.abs(value) && next.variance > 0) || length < 1e-9) {
                    return next;
                }
            }
        }
    }
}
