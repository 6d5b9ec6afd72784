package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullModel;

/** No effect in a subset of a survival trial, given its covariates (docs/methods-threshold.md, "Speed"). */
final class CoxNull implements NullModel {
    /** The subset's patients, each with its position in the whole sample as its row. */
    private final CoxCovariates patients;

    private final CoxModel.Fit fit;

    /** Throws {@link NotAnalysable} if the covariates' own model cannot be fitted. */
    CoxNull(CoxCovariates patients) {
        this.patients = patients;
        fit = patients.model(List.of()).fit();
    }

    @Override
    public double signedRoot(IntUnaryOperator treated) {
        CoxModel model = patients.model(List.of(i -> treated.applyAsInt(patients.sample().row[i])));
        int last = patients.kept().size();
        try {
            CoxModel.Fit full = model.fitFrom(term -> term == last ? 0 : fit.finiteCoefficient(term));
            return Math.copySign(
                    Math.sqrt(2 * Math.max(0, full.logLikelihood() - fit.logLikelihood())),
                    -full.finiteCoefficient(last));
        } catch (NotAnalysable aliased) {
            return 0;
        }
    }

    /** Sums over some patients of their risk times 1 and times each covariate, and of the same in the treated of each assignment. */
    private final class Sums {
        private final double[] all = new double[patients.kept().size() + 1];
        private final double[][] treated;

        Sums(int size) {
            treated = new double[all.length][size];
        }

        void add(int position, double risk, double[] assigned) {
            for (int j = 0; j < all.length; j++) {
                double part = j == 0 ? risk : risk * fit.scaledTerm(j - 1, position);
                all[j] += part;
                NullModel.add(treated[j], part, assigned, treated[j].length);
            }
        }

        void clear() {
            Arrays.fill(all, 0);
            Arrays.stream(treated).forEach(sums -> Arrays.fill(sums, 0));
        }
    }

    @Override
    public void score(double[][] treated, int size, double[] score, double[] information) {
        SurvivalSample sample = patients.sample();
        Arrays.fill(score, 0);
        // The information between treatment and itself, then between it and each covariate.
        double[][] shared = new double[patients.kept().size() + 1][size];
        Sums atRisk = new Sums(size);
        Sums tied = new Sums(size);
        double[] share = new double[size];
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            int events = 0;
            atRisk.clear();
            while (walk.nextPatient()) {
                int i = walk.position();
                double risk = fit.risk(i);
                atRisk.add(i, risk, treated[sample.row[i]]);
                boolean alone = events == 0 && walk.riskSetComplete();
                if (sample.event[i] == 1) {
                    events++;
                    NullModel.add(score, 1, treated[sample.row[i]], size);
                    if (!alone) {
                        tied.add(i, risk, treated[sample.row[i]]);
                    }
                }
                if (events > 0 && walk.riskSetComplete()) {
                    for (int k = 0; k < events; k++) {
                        addEvent(atRisk, tied, patients.ties() == Ties.EFRON ? k / (double) events : 0, share, shared);
                        NullModel.add(score, -1, share, size);
                    }
                    events = 0;
                    if (!alone) {
                        tied.clear();
                    }
                }
            }
        }
        allowForCovariates(shared, score, information);
    }

    /** Adds one event's information, and leaves the treated share of its risk set in {@code share}. */
    private static void addEvent(Sums atRisk, Sums tied, double fraction, double[] share, double[][] shared) {
        double each = 1 / (atRisk.all[0] - fraction * tied.all[0]);
        for (int b = 0; b < share.length; b++) {
            share[b] = (atRisk.treated[0][b] - fraction * tied.treated[0][b]) * each;
            shared[0][b] += share[b] * (1 - share[b]);
        }
        for (int j = 1; j < shared.length; j++) {
            double mean = (atRisk.all[j] - fraction * tied.all[j]) * each;
            double[] sums = shared[j];
            double[] inRiskSet = atRisk.treated[j];
            double[] failing = tied.treated[j];
            for (int b = 0; b < share.length; b++) {
                sums[b] += (inRiskSet[b] - fraction * failing[b]) * each - mean * share[b];
            }
        }
    }

    /** Each scaled covariate has a range of 1, so what they leave of the treatment has at most 1 plus its slopes on them. */
    private void allowForCovariates(double[][] shared, double[] score, double[] information) {
        for (int b = 0; b < shared[0].length; b++) {
            double left = shared[0][b];
            double range = 1;
            for (int j = 1; j < shared.length; j++) {
                double slope = 0;
                for (int k = 1; k < shared.length; k++) {
                    slope += fit.scaledCovariance(j - 1, k - 1) * shared[k][b];
                }
                left -= slope * shared[j][b];
                range += Math.abs(slope);
            }
            score[b] /= range;
            information[b] = left / (range * range);
        }
    }
}
