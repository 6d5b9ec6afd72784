package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.special.Gamma;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.model.Cells;

/**
 * The response rates that some patients would have under each of two arms, by standardisation over a logistic model
 * (docs/methods-strata.md, "Covariates").
 *
 * @param squares with {@code products} and {@code secondSquares}, the sums about their means of the patients' influences
 * on the two rates
 * @param uneven whether the arms differ too much in strata or covariates to have been randomised at one ratio
 */
record MarginalRates(
        double patients,
        double first,
        double second,
        double squares,
        double products,
        double secondSquares,
        boolean uneven) {
    /** The p-value below which arms are uneven. Chance alone should hardly ever change the method. */
    private static final double UNEVEN = 1e-3;

    /** A likelihood this near to 1 means that every outcome is predicted. */
    private static final double PERFECT = -1e-6;

    /** The sample must have patients in both arms, and no others. Empty if the model's terms separate the outcomes. */
    static Optional<MarginalRates> of(ResponseSample sample, Arms arms) {
        boolean uneven = uneven(sample, arms);
        LogisticModel model = new LogisticModel(sample, sample.terms(List.of(arms.first())));
        boolean uniformArm = uniform(rate(sample, arms.first())) || uniform(rate(sample, arms.second()));
        if (model.logLikelihood() > PERFECT || !((uniformArm && !uneven) || model.determinesLastTerm())) {
            return Optional.empty();
        }
        double patients = sample.patients(Cells.ALL);
        double[] first = influences(sample, arms.first(), model, 1, uneven);
        double[] second = influences(sample, arms.second(), model, 0, uneven);
        double inFirst = sample.sum(i -> first[i]) / patients;
        double inSecond = sample.sum(i -> second[i]) / patients;
        return Optional.of(new MarginalRates(
                patients,
                inFirst,
                inSecond,
                sample.sum(i -> (first[i] - inFirst) * (first[i] - inFirst)),
                sample.sum(i -> (first[i] - inFirst) * (second[i] - inSecond)),
                sample.sum(i -> (second[i] - inSecond) * (second[i] - inSecond)),
                uneven));
    }

    /** By the score test of the arm's regression on the strata and covariates, which must leave some of it. */
    private static boolean uneven(ResponseSample sample, Arms arms) {
        Projection projection = Projection.comparing(sample, List.of(arms.first()), arms.cells());
        double[] estimator = projection.estimator(term -> term == sample.covariates.size() ? 1 : 0);
        double patients = sample.patients(Cells.ALL);
        double whole = sample.patients(arms.first()) * sample.patients(arms.second()) / patients;
        double explained = 1 - 1 / (projection.dot(estimator, estimator) * whole);
        int freedom = projection.rank() - 2;
        return freedom > 0
                && explained > 0
                && Gamma.regularizedGammaQ(freedom / 2.0, patients * explained / 2) < UNEVEN;
    }

    private static double rate(ResponseSample sample, Cells arm) {
        return sample.sum(i -> arm.flag(sample.cell[i]) * sample.mean[i]) / sample.patients(arm);
    }

    /** An arm in which nobody responds, or everybody, has that rate whatever the covariates. */
    private static boolean uniform(double rate) {
        return rate == 0 || rate == 1;
    }

    /**
     * The residuals add nothing to the mean of these, which is that of the predictions. Each counts by one over its arm's share
     * or, if that share is not the same for everyone, by what it does to the model's predictions.
     */
    private static double[] influences(
            ResponseSample sample, Cells arm, LogisticModel model, int term, boolean uneven) {
        double[] influence = new double[sample.size()];
        if (uniform(rate(sample, arm))) {
            Arrays.fill(influence, rate(sample, arm));
            return influence;
        }
        double share = sample.patients(arm) / sample.patients(Cells.ALL);
        double[] weight = uneven
                ? model.sensitivities(term)
                : Arrays.stream(sample.cell)
                        .mapToDouble(cell -> arm.flag(cell) / share)
                        .toArray();
        Arrays.setAll(influence, i -> model.rateAt(i, term) + weight[i] * (sample.mean[i] - model.rate(i)));
        return influence;
    }

    /** These patients and others together, each group keeping its own model. */
    MarginalRates and(MarginalRates other) {
        double share = other.patients / (patients + other.patients);
        double gap = other.first - first;
        double secondGap = other.second - second;
        return new MarginalRates(
                patients + other.patients,
                first + share * gap,
                second + share * secondGap,
                squares + other.squares + patients * share * gap * gap,
                products + other.products + patients * share * gap * secondGap,
                secondSquares + other.secondSquares + patients * share * secondGap * secondGap,
                uneven || other.uneven);
    }

    /** The Wald test of the first rate against the second, by the delta method. */
    WaldContrast compared(RateScale scale) {
        double slope = scale.slope(first);
        double secondSlope = scale.slope(second);
        double sum = slope * slope * squares
                - 2 * slope * secondSlope * products
                + secondSlope * secondSlope * secondSquares;
        return new WaldContrast(
                scale.of(first) - scale.of(second), Math.sqrt(Math.max(0, sum) / (patients - 1) / patients), 0, 1);
    }
}
