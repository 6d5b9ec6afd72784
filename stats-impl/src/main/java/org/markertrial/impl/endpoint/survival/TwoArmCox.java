package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.model.Cells;

/**
 * The Cox model with one 0/1 covariate (docs/methods-survival.md, "Cox regression"). Each event contributes only the
 * treated share p of its risk set, so with M treated events the log likelihood gains Mβ − Σ log(1 − p + p e^β) over
 * its value at zero. That makes a fit far cheaper than {@link CoxModel}'s, and an infinite estimate known exactly.
 */
public final class TwoArmCox {
    private final double[] share;
    private final int terms;
    private final int treatedEvents;
    private final double nullLogLikelihood;
    private final double estimate;

    private TwoArmCox(double[] share, int terms, int treatedEvents, double nullLogLikelihood) {
        this.share = share;
        this.terms = terms;
        this.treatedEvents = treatedEvents;
        this.nullLogLikelihood = nullLogLikelihood;
        estimate = maximize();
    }

    /** Compares the cells {@code first} with the rest of {@code cells}, taking each position's cell from {@code cell}. */
    public static TwoArmCox of(SurvivalSample sample, byte[] cell, Cells cells, Cells first, Ties ties) {
        double[] share = new double[sample.size()];
        int terms = 0;
        int informative = 0;
        LogProduct riskSets = new LogProduct();
        double efron = ties == Ties.EFRON ? 1 : 0;
        Cells firsts = cells.and(first);
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            int atRisk = 0;
            int firstAtRisk = 0;
            int events = 0;
            int firstEvents = 0;
            while (walk.nextPatient()) {
                int i = walk.position();
                int counted = cells.flag(cell[i]);
                int isFirst = firsts.flag(cell[i]);
                atRisk += counted;
                firstAtRisk += isFirst;
                events += counted & sample.event[i];
                firstEvents += isFirst & sample.event[i];
                if (walk.riskSetComplete()) {
                    // Flags of 1 or 0 stand in for tests, which a processor cannot predict. A risk set with one arm in
                    // it says nothing of the ratio, so its share is written over.
                    int anyEvent = -events >>> 31;
                    int bothArms = (-firstAtRisk & (firstAtRisk - atRisk)) >>> 31;
                    riskSets.times(1 + anyEvent * (atRisk - 1));
                    share[terms] = firstAtRisk / (double) atRisk;
                    terms += anyEvent & bothArms;
                    for (int k = 1; k < events; k++) {
                        riskSets.times(atRisk - efron * k);
                        share[terms] = (firstAtRisk - efron * k * firstEvents / events) / (atRisk - efron * k);
                        terms += bothArms;
                    }
                    informative += bothArms * firstEvents;
                    events = 0;
                    firstEvents = 0;
                }
            }
        }
        return new TwoArmCox(share, terms, informative, -riskSets.log());
    }

    /** The model with one ratio for both, each keeping its own risk sets. */
    TwoArmCox and(TwoArmCox other) {
        double[] both = Arrays.copyOf(share, terms + other.terms);
        System.arraycopy(other.share, 0, both, terms, other.terms);
        return new TwoArmCox(
                both, both.length, treatedEvents + other.treatedEvents, nullLogLikelihood + other.nullLogLikelihood);
    }

    /** The score and the information at one value of β. */
    public record Slope(double score, double information) {}

    public Slope slopeAt(double beta) {
        double ratio = Math.exp(beta);
        double expected = 0;
        double information = 0;
        for (int k = 0; k < terms; k++) {
            double treated = share[k] * ratio;
            double p = treated / (1 - share[k] + treated);
            expected += p;
            information += p * (1 - p);
        }
        return new Slope(treatedEvents - expected, information);
    }

    private double maximize() {
        if (terms == 0) {
            return 0;
        }
        if (treatedEvents == 0 || treatedEvents == terms) {
            return treatedEvents == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        double beta = 0;
        double step;
        do {
            Slope slope = slopeAt(beta);
            // The information changes by at most a factor e^|step|, so this shortened Newton step never overshoots far.
            step = Math.copySign(Math.log1p(Math.abs(slope.score) / slope.information), slope.score);
            beta += step;
        } while (Math.abs(step) > 1e-7);
        return beta;
    }

    /** Whether any event had both arms at risk. */
    public boolean informative() {
        return terms > 0;
    }

    /** The log hazard ratio, which may be infinite. */
    public double estimate() {
        return estimate;
    }

    double variance() {
        return Double.isInfinite(estimate) ? Double.POSITIVE_INFINITY : 1 / slopeAt(estimate).information;
    }

    /** The likelihood-ratio chi-square against no effect; its limit, if the estimate is infinite. */
    public double chiSquare() {
        return Math.max(0, 2 * gainAt(estimate));
    }

    /** The log likelihood, less its value at zero. */
    double gainAt(double beta) {
        // Dividing through by e^β when β is positive lets the same lines serve both infinite estimates.
        double treated = Math.exp(Math.min(beta, 0));
        double control = Math.exp(-Math.max(beta, 0));
        LogProduct product = new LogProduct();
        for (int k = 0; k < terms; k++) {
            product.times(share[k] * treated + (1 - share[k]) * control);
        }
        double linear = Double.isInfinite(beta) ? 0 : (treatedEvents - (beta > 0 ? terms : 0)) * beta;
        return linear - product.log();
    }

    /** The signed root of the chi-square, positive when the first set has the longer times to the event. */
    public double signedRoot() {
        return Math.copySign(Math.sqrt(chiSquare()), -estimate);
    }

    /** The log partial likelihood. */
    public double logLikelihood() {
        return nullLogLikelihood + chiSquare() / 2;
    }
}
