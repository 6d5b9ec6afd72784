package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import org.ejml.data.DMatrix3;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.model.Cells;

/**
 * The Cox model with treatment, subset and their product, which gives each of four cells its own hazard. A fit starts
 * from the last one, as neighbouring cut-offs have nearly the same coefficients.
 */
public final class FourCellCox {
    /** Keeps the information invertible when a cell is empty, or a coefficient runs off to infinity. */
    private static final double RIDGE = 1e-11;

    private final SurvivalSample sample;
    private final Ties ties;

    /** For each event, the patients at risk in each of the four cells. */
    private final double[] risk;

    private int terms;
    private final int[] events = new int[4];

    private final DMatrix3 beta = new DMatrix3();
    private final DMatrix3 score = new DMatrix3();
    private final DMatrix3 step = new DMatrix3();
    private final DMatrix3x3 information = new DMatrix3x3();
    private final DMatrix3x3 inverse = new DMatrix3x3();

    private double logLikelihood = Double.NaN;

    public FourCellCox(SurvivalSample sample, Ties ties) {
        this.sample = sample;
        this.ties = ties;
        risk = new double[4 * sample.size()];
    }

    /** Forgets the last fit, so that what follows does not depend on which thread did what. */
    public void reset() {
        beta.zero();
    }

    /** Fits the model when position i stands {@code weight[i]} times. The log likelihood is NaN without events. */
    public FourCellCox fit(byte[] inside, int[] weight) {
        logLikelihood = maximize(inside, weight);
        return this;
    }

    /** Against the controls outside the subset: the treated outside it, the controls inside, the treated inside. */
    double coefficient(int term) {
        return beta.get(term, 0) + step.get(term, 0);
    }

    public double logLikelihood() {
        return logLikelihood;
    }

    private double maximize(byte[] inside, int[] weight) {
        gather(inside, weight);
        if (terms == 0) {
            return Double.NaN;
        }
        if (CommonOps_DDF3.elementMaxAbs(beta) > 6) {
            reset();
        }
        double value = evaluate();
        for (int iteration = 0; iteration < 100; iteration++) {
            CommonOps_DDF3.invert(information, inverse);
            CommonOps_DDF3.mult(inverse, score, step);
            double gain = CommonOps_DDF3.dot(score, step) / 2;
            CommonOps_DDF3.scale(Math.min(1, 2 / CommonOps_DDF3.elementMaxAbs(step)), step);
            // The quadratic model's gain is out by at most its product with the step's length.
            if (gain * Math.min(1, CommonOps_DDF3.elementMaxAbs(step)) < 1e-8) {
                return value + gain;
            }
            CommonOps_DDF3.addEquals(beta, step);
            double next = evaluate();
            for (int halving = 0; next < value && halving < 30; halving++) {
                CommonOps_DDF3.scale(0.5, step);
                CommonOps_DDF3.subtractEquals(beta, step);
                next = evaluate();
            }
            value = next;
        }
        return value;
    }

    private void gather(byte[] inside, int[] weight) {

        terms = 0;
        Arrays.fill(events, 0);

        int[] atRisk = new int[4];
        int[] tied = new int[4];
        double efron = ties == Ties.EFRON ? 1 : 0;
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            int failing = 0;
            while (walk.nextPatient()) {
                int i = walk.position();
                int cell = 2 * inside[i] + Cells.treated(sample.cell[i]);
                atRisk[cell] += weight[i];
                tied[cell] += weight[i] * sample.event[i];
                failing += weight[i] * sample.event[i];
                if (failing > 0 && walk.riskSetComplete()) {
                    addEvents(atRisk, tied, failing, efron / failing);
                    failing = 0;
                }
            }
            Arrays.fill(atRisk, 0);
        }
    }

    private void addEvents(int[] atRisk, int[] tied, int failing, double fraction) {
        for (int k = 0; k < failing; k++) {
            int at = 4 * (terms + k);
            double gone = k * fraction;
            risk[at] = atRisk[0] - gone * tied[0];
            risk[at + 1] = atRisk[1] - gone * tied[1];
            risk[at + 2] = atRisk[2] - gone * tied[2];
            risk[at + 3] = atRisk[3] - gone * tied[3];
        }
        for (int cell = 0; cell < 4; cell++) {
            events[cell] += tied[cell];
            tied[cell] = 0;
        }
        terms += failing;
    }

    /** The log likelihood at {@code beta}, leaving the score and information there. */
    private double evaluate() {
        double ratio1 = Math.exp(beta.a1);
        double ratio2 = Math.exp(beta.a2);
        double ratio3 = Math.exp(beta.a3);
        double e1 = 0;
        double e2 = 0;
        double e3 = 0;
        double e11 = 0;
        double e12 = 0;
        double e13 = 0;
        double e22 = 0;
        double e23 = 0;
        double e33 = 0;
        LogProduct denominators = new LogProduct();
        for (int k = 0; k < 4 * terms; k += 4) {
            double total = risk[k] + risk[k + 1] * ratio1 + risk[k + 2] * ratio2 + risk[k + 3] * ratio3;
            double each = 1 / total;
            double p1 = risk[k + 1] * ratio1 * each;
            double p2 = risk[k + 2] * ratio2 * each;
            double p3 = risk[k + 3] * ratio3 * each;
            e1 += p1;
            e2 += p2;
            e3 += p3;
            e11 += p1 * p1;
            e12 += p1 * p2;
            e13 += p1 * p3;
            e22 += p2 * p2;
            e23 += p2 * p3;
            e33 += p3 * p3;
            denominators.times(total);
        }
        score.setTo(events[1] - e1, events[2] - e2, events[3] - e3);
        information.setTo(e1 - e11 + RIDGE, -e12, -e13, -e12, e2 - e22 + RIDGE, -e23, -e13, -e23, e3 - e33 + RIDGE);
        return events[1] * beta.a1 + events[2] * beta.a2 + events[3] * beta.a3 - denominators.log();
    }
}
