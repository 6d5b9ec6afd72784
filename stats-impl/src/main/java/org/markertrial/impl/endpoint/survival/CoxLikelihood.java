package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.markertrial.api.design.Ties;

/** The stratified Cox log partial likelihood with its score and information, at one value of the coefficients. */
final class CoxLikelihood {
    final DMatrixRMaj score;
    final DMatrixRMaj information;
    double value;

    /** Sums of risk, risk × x and risk × x x' over a set of patients. */
    private static final class Moments {
        private final double[] first;
        private final double[] second;
        private double risk;

        Moments(int terms) {
            first = new double[terms];
            second = new double[terms * terms];
        }

        void add(double weight, double[] x) {
            risk += weight;
            for (int j = 0; j < x.length; j++) {
                first[j] += weight * x[j];
                for (int k = 0; k <= j; k++) {
                    second[j * x.length + k] += weight * x[j] * x[k];
                }
            }
        }

        void clear() {
            risk = 0;
            Arrays.fill(first, 0);
            Arrays.fill(second, 0);
        }
    }

    /** {@code columns} holds each term's values in the sample's order. */
    CoxLikelihood(SurvivalSample sample, double[][] columns, double[] beta, Ties ties) {
        this(sample, columns, beta, ties, position -> 1);
    }

    /** With each event's part of the score and the information multiplied by a function of its time, given by position. */
    CoxLikelihood(SurvivalSample sample, double[][] columns, double[] beta, Ties ties, IntToDoubleFunction weight) {
        int terms = columns.length;
        score = new DMatrixRMaj(terms, 1);
        information = new DMatrixRMaj(terms, terms);
        Moments atRisk = new Moments(terms);
        Moments tied = new Moments(terms);
        double[] x = new double[terms];
        double[] mean = new double[terms];
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            int events = 0;
            // That of the latest event, which any tied with it share.
            double weightNow = 0;
            atRisk.clear();
            while (walk.nextPatient()) {
                int i = walk.position();
                double linear = 0;
                for (int j = 0; j < terms; j++) {
                    x[j] = columns[j][i];
                    linear += beta[j] * x[j];
                }
                double risk = Math.exp(linear);
                atRisk.add(risk, x);
                if (sample.event[i] == 1) {
                    events++;
                    tied.add(risk, x);
                    value += linear;
                    weightNow = weight.applyAsDouble(i);
                    for (int j = 0; j < terms; j++) {
                        score.data[j] += weightNow * x[j];
                    }
                }
                if (events > 0 && walk.riskSetComplete()) {
                    for (int k = 0; k < events; k++) {
                        addRiskSet(atRisk, tied, ties == Ties.EFRON ? k / (double) events : 0, weightNow, mean);
                    }
                    events = 0;
                    tied.clear();
                }
            }
        }
        for (int j = 0; j < terms; j++) {
            for (int k = 0; k < j; k++) {
                information.set(k, j, information.get(j, k));
            }
        }
    }

    /** One event's denominator: everyone at risk, less a fraction of those who have their event at this time. */
    private void addRiskSet(Moments atRisk, Moments tied, double fraction, double weight, double[] mean) {
        double risk = atRisk.risk - fraction * tied.risk;
        value -= Math.log(risk);
        for (int j = 0; j < mean.length; j++) {
            mean[j] = (atRisk.first[j] - fraction * tied.first[j]) / risk;
            score.data[j] -= weight * mean[j];
            for (int k = 0; k <= j; k++) {
                int at = j * mean.length + k;
                information.data[at] +=
                        weight * ((atRisk.second[at] - fraction * tied.second[at]) / risk - mean[j] * mean[k]);
            }
        }
    }
}
