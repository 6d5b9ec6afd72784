package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.markertrial.impl.numerics.Parallel;

/**
 * A logistic model with an intercept for each stratum, fitted by Newton's method with step halving. Where the data are
 * separated the coefficients have no limit, but the likelihood and the fitted rates have, and those are what it finds.
 */
final class LogisticModel {
    private static final int ITERATIONS = 200;

    /** The error in the log likelihood below which the fit has converged. */
    private static final double CONVERGED = 1e-11;

    private final ResponseSample sample;
    private final double[][] terms;

    /** Infinite in a stratum whose patients all have one outcome, which says nothing of any term. */
    private double[] logOdds;

    private double[] rates;
    private double logLikelihood;
    private double lastCoefficient;
    private double lastVariance = Double.POSITIVE_INFINITY;

    LogisticModel(ResponseSample sample, double[][] terms) {
        this.sample = sample;
        this.terms = terms;
        logOdds = new double[sample.size()];
        rates = new double[sample.size()];
        for (int stratum = 0; stratum < sample.strata(); stratum++) {
            double patients = 0;
            double responders = 0;
            for (int i = sample.starts[stratum]; i < sample.starts[stratum + 1]; i++) {
                patients += sample.count[i];
                responders += Math.rint(sample.count[i] * sample.mean[i]);
            }
            Arrays.fill(
                    logOdds,
                    sample.starts[stratum],
                    sample.starts[stratum + 1],
                    Math.log(responders / (patients - responders)));
        }
        logLikelihood = evaluate(logOdds, rates);
        for (int iteration = 0; terms.length > 0 && iteration < ITERATIONS && climb() > CONVERGED; iteration++) {
            Parallel.checkpoint();
        }
    }

    /** The log likelihood at some log odds, whose rates it fills in. */
    private double evaluate(double[] at, double[] rate) {
        double sum = 0;
        for (int i = 0; i < at.length; i++) {
            double odds = Math.exp(-Math.abs(at[i]));
            rate[i] = (at[i] > 0 ? 1 : odds) / (1 + odds);
            if (Double.isFinite(at[i])) {
                sum += sample.count[i] * (sample.mean[i] * at[i] - Math.max(0, at[i]) - Math.log(1 + odds));
            }
        }
        return sum;
    }

    /** The variance of each row's responders. */
    double[] weights() {
        double[] weight = new double[rates.length];
        Arrays.setAll(weight, i -> sample.count[i] * rates[i] * (1 - rates[i]));
        return weight;
    }

    /** Takes one step, and returns a bound on what is left to gain: the step's own gain, times its length if that is short. */
    private double climb() {
        double[] weight = weights();
        double[] working = new double[weight.length];
        Arrays.setAll(working, i -> weight[i] > 0 ? sample.count[i] * (sample.mean[i] - rates[i]) / weight[i] : 0);
        Projection projection = new Projection(sample.starts, weight, terms);
        double[] step = projection.residuals(working);
        Arrays.setAll(step, i -> working[i] - step[i]);
        int last = terms.length - 1;
        double[] estimator = projection.estimator(term -> term == last ? 1 : 0);
        lastVariance = projection.estimates(last) ? projection.dot(estimator, estimator) : Double.POSITIVE_INFINITY;
        double longest = 0;
        for (int i = 0; i < step.length; i++) {
            longest = Math.max(longest, weight[i] > 0 ? Math.abs(step[i]) : 0);
        }
        double gain = projection.dot(step, step) / 2;
        // A long step that gains little is running off to infinity, where it would otherwise creep a unit at a time.
        double length = longest > 0.5 && gain < 0.01 ? 4 : 1;
        while (!moved(step, length, length > 1 ? gain : -1e-12 * (1 + Math.abs(logLikelihood)))) {
            length = length > 1 ? 1 : length / 2;
            if (length < 1e-9) {
                return 0;
            }
        }
        lastCoefficient += length * projection.dot(estimator, working);
        return gain * Math.min(1, longest);
    }

    /** Takes a multiple of a step, if that raises the log likelihood by at least so much. */
    private boolean moved(double[] step, double length, double least) {
        double[] next = new double[step.length];
        double[] nextRates = new double[step.length];
        for (int i = 0; i < next.length; i++) {
            next[i] = logOdds[i] + length * step[i];
        }
        double value = evaluate(next, nextRates);
        if (!(value - logLikelihood >= least)) {
            return false;
        }
        logOdds = next;
        rates = nextRates;
        logLikelihood = value;
        return true;
    }

    double logLikelihood() {
        return logLikelihood;
    }

    double rate(int position) {
        return rates[position];
    }

    /** A row's rate if its last term were set to this value. */
    double rateAt(int position, double value) {
        return 1 / (1 + Math.exp(-logOdds[position] - lastCoefficient * (value - terms[terms.length - 1][position])));
    }

    /** How fast the sum over patients of {@link #rateAt} this value moves with the outcome of one patient in each row. */
    double[] sensitivities(double value) {
        double[] weight = weights();
        double[] last = terms[terms.length - 1];
        IntToDoubleFunction slope = i -> rateAt(i, value) * (1 - rateAt(i, value));
        double[] relative = new double[weight.length];
        Arrays.setAll(relative, i -> weight[i] > 0 ? sample.count[i] * slope.applyAsDouble(i) / weight[i] : 0);
        Projection projection = new Projection(sample.starts, weight, terms);
        double[] left = projection.residuals(relative);
        double moved = sample.sum(i -> slope.applyAsDouble(i) * (value - last[i]));
        double[] sensitivity = projection.estimator(term -> term == terms.length - 1 ? moved : 0);
        Arrays.setAll(sensitivity, i -> sensitivity[i] + relative[i] - left[i]);
        return sensitivity;
    }

    double lastCoefficient() {
        return lastCoefficient;
    }

    /** Whether the last term's coefficient is finite, and rests on patients whose outcomes the model leaves in doubt. */
    boolean determinesLastTerm() {
        return lastVariance < 1e6;
    }
}
