package org.markertrial.impl.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.NotAnalysable;
import org.markertrial.impl.trial.WaldContrast;

/**
 * The response rates that some patients would have under each of two arms, by standardisation over a logistic model
 * (docs/methods-strata.md, "Covariates").
 *
 * @param squares with {@code products} and {@code secondSquares}, the sums about their means of the patients' influences
 *     on the two rates
 */
record MarginalRates(
        double patients, double first, double second, double squares, double products, double secondSquares) {
    /** A likelihood this near to 1 means that every outcome is predicted. */
    private static final double PERFECT = -1e-6;

    /** The sample must have patients in both arms, and no others. */
    static MarginalRates of(ResponseSample sample, Arms arms) {
        Projection.comparing(sample, List.of(arms.first()), arms.cells());
        LogisticModel model = new LogisticModel(sample, sample.terms(List.of(arms.first())));
        double[] observed = Stream.of(arms.first(), arms.second())
                .mapToDouble(arm -> sample.sum(i -> arm.flag(sample.cell[i]) * sample.mean[i]) / sample.patients(arm))
                .toArray();
        boolean uniformArm = uniform(observed[0]) || uniform(observed[1]);
        boolean varies = !uniformArm || observed[0] != observed[1];
        if (varies && (model.logLikelihood() > PERFECT || !(uniformArm || model.determinesLastTerm()))) {
            throw new NotAnalysable(NotAnalysable.Obstacle.SEPARATION, arms.cells());
        }
        double patients = sample.patients(Cells.ALL);
        double[] first = influences(sample, arms.first(), i -> uniform(observed[0]) ? observed[0] : model.rateAt(i, 1));
        double[] second =
                influences(sample, arms.second(), i -> uniform(observed[1]) ? observed[1] : model.rateAt(i, 0));
        double inFirst = sample.sum(i -> first[i]) / patients;
        double inSecond = sample.sum(i -> second[i]) / patients;
        return new MarginalRates(
                patients,
                inFirst,
                inSecond,
                sample.sum(i -> (first[i] - inFirst) * (first[i] - inFirst)),
                sample.sum(i -> (first[i] - inFirst) * (second[i] - inSecond)),
                sample.sum(i -> (second[i] - inSecond) * (second[i] - inSecond)));
    }

    /** An arm in which nobody responds, or everybody, has that rate whatever the covariates. */
    private static boolean uniform(double rate) {
        return rate == 0 || rate == 1;
    }

    /** An arm's residuals add up to 0, so the mean of these is the mean of the predictions. */
    private static double[] influences(ResponseSample sample, Cells arm, IntToDoubleFunction predicted) {
        double share = sample.patients(arm) / sample.patients(Cells.ALL);
        double[] influence = new double[sample.size()];
        Arrays.setAll(influence, i -> {
            double rate = predicted.applyAsDouble(i);
            return rate + arm.flag(sample.cell[i]) * (sample.mean[i] - rate) / share;
        });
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
                secondSquares + other.secondSquares + patients * share * secondGap * secondGap);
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
