package org.markertrial.impl.endpoint.response;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.endpoint.response.MeanDifference.Arm;
import org.markertrial.impl.model.Cells;

/**
 * The linear model with a mean for each of a few pools of patients, an effect for each stratum, and any covariates
 * (docs/methods-strata.md).
 */
final class LeastSquares {
    private final ResponseSample sample;

    private final Projection projection;
    private final double[] residuals;
    private final double[] leverage;

    /** Each of the disjoint populations has strata of its own. */
    private LeastSquares(ResponseSample whole, List<Cells> populations, List<Cells> pools) {
        Cells everyone = pools.stream().reduce(Cells.NONE, Cells::or);
        sample = whole.within(populations.stream().map(everyone::and).toList());
        projection = Projection.comparing(sample, pools.subList(1, pools.size()), everyone);
        residuals = residuals(sample, projection);
        leverage = projection.leverages();
    }

    /** An exact fit must leave no variance, or its rounding error would be significant. */
    static double[] residuals(ResponseSample sample, Projection projection) {
        double[] residuals = projection.residuals(sample.mean);
        boolean exact = projection.dot(residuals, residuals)
                <= 1e-24 * sample.sum(i -> Math.pow(sample.mean[i] - sample.mean[0], 2));
        return exact ? new double[residuals.length] : residuals;
    }

    /** The estimator of a sum of the pools' means whose weights add up to 0. */
    private double[] estimator(IntToDoubleFunction poolWeight) {
        int first = sample.covariates.size();
        return projection.estimator(term -> term < first ? 0 : poolWeight.applyAsDouble(term - first + 1));
    }

    private double estimate(double[] estimator) {
        return sample.sum(i -> estimator[i] * (sample.mean[i] - sample.mean[0]));
    }

    /** What some cells' patients add to the variance of an estimator. */
    private Arm arm(Cells cells, double[] estimator) {
        double squares = 0;
        double freedom = 0;
        double unit = 0;
        double variance = 0;
        double fittedExactly = 0;
        for (int i = 0; i < estimator.length; i++) {
            if (cells.holds(sample.cell[i])) {
                double own = sample.squares[i] + sample.count[i] * residuals[i] * residuals[i];
                double weight = estimator[i] * estimator[i];
                squares += own;
                freedom += sample.count[i] * (1 - leverage[i]);
                unit += weight * sample.count[i];
                if (leverage[i] > 1 - 1e-9) {
                    fittedExactly += weight;
                } else {
                    variance += weight * own / (1 - leverage[i]);
                }
            }
        }
        return new Arm(squares, freedom, unit, variance, fittedExactly);
    }

    /** The first arm's mean less the second's, within each stratum of each of these populations. */
    static MeanDifference difference(ResponseSample sample, Arms arms, List<Cells> populations) {
        LeastSquares fit = new LeastSquares(sample, populations, List.of(arms.first(), arms.second()));
        double[] estimator = fit.estimator(second -> -1);
        return new MeanDifference(
                fit.estimate(estimator),
                fit.arm(arms.first(), estimator),
                fit.arm(arms.second(), estimator),
                fit.sample.patients(Cells.ALL) - fit.projection.rank());
    }

    /** The z test of a contrast whose weights add up to 0, with the HC2 variance, which lets each pool vary in its own way. */
    static Contrast robustTest(ResponseSample sample, LinearContrast contrast) {
        List<Cells> pools =
                contrast.terms().stream().map(LinearContrast.Term::cells).toList();
        LeastSquares fit = new LeastSquares(sample, List.of(Cells.ALL), pools);
        // Each pool's mean is counted from the first pool's.
        ToDoubleFunction<Cells> mean =
                cells -> fit.estimate(fit.estimator(pool -> pools.get(pool).equals(cells) ? 1 : 0));
        double[] estimator = fit.estimator(pool -> contrast.terms().get(pool).weight());
        double variance =
                contrast.prevalenceTerm(mean) + fit.arm(Cells.ALL, estimator).variance();
        return new WaldContrast(contrast.value(mean), Math.sqrt(variance), contrast.nullValue(), 1);
    }
}
