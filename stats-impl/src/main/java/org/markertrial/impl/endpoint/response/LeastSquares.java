package org.markertrial.impl.endpoint.response;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.model.Cells;

/**
 * The linear model with a mean for each of a few pools of patients, an effect for each stratum, and any covariates
 * (docs/methods-strata.md).
 */
final class LeastSquares {
    private final ResponseSample sample;
    private final List<Cells> pools;
    private final Projection projection;
    private final double[] residuals;

    /** Each of the disjoint populations has strata of its own. */
    LeastSquares(ResponseSample whole, List<Cells> populations, List<Cells> pools) {
        this.pools = pools;
        Cells everyone = pools.stream().reduce(Cells.NONE, Cells::or);
        sample = whole.within(populations.stream().map(everyone::and).toList());
        projection = Projection.comparing(sample, pools.subList(1, pools.size()), everyone);
        residuals = residuals(sample, projection);
    }

    /** An exact fit must leave no variance, or its rounding error would be significant. */
    static double[] residuals(ResponseSample sample, Projection projection) {
        double[] residuals = projection.residuals(sample.mean);
        boolean exact = projection.dot(residuals, residuals)
                <= 1e-24 * sample.sum(i -> Math.pow(sample.mean[i] - sample.mean[0], 2));
        return exact ? new double[residuals.length] : residuals;
    }

    private double residualSquares(int position) {
        return sample.squares[position] + sample.count[position] * residuals[position] * residuals[position];
    }

    double residualSquares(Cells cells) {
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (int i = 0; i < sample.size(); i++) {
            if (cells.holds(sample.cell[i])) {
                squares.accept(residualSquares(i));
            }
        }
        return squares.getSum();
    }

    double freedom() {
        return sample.patients(Cells.ALL) - projection.rank();
    }

    /** The estimator of a sum of the pools' means whose weights add up to 0. */
    private double[] estimator(IntToDoubleFunction poolWeight) {
        int first = sample.covariates.size();
        return projection.estimator(term -> term < first ? 0 : poolWeight.applyAsDouble(term - first + 1));
    }

    /** A pool's mean less the first pool's. */
    private double mean(int pool) {
        double[] estimator = estimator(other -> other == pool ? 1 : 0);
        return sample.sum(i -> estimator[i] * (sample.mean[i] - sample.mean[0]));
    }

    /** The first pool's mean less the second's. */
    double difference() {
        return -mean(1);
    }

    /** Its variance, for an outcome of unit variance. */
    double differenceVariance() {
        double[] estimator = estimator(pool -> pool == 1 ? 1 : 0);
        return projection.dot(estimator, estimator);
    }

    /** Adds a multiple of the difference, with each pool's HC2 variance. A row that the model fits exactly takes the {@code pooled} one. */
    void addTo(WelchTest test, double weight, DoubleSupplier pooled) {
        double[] estimator = estimator(pool -> pool == 1 ? weight : 0);
        double[] leverage = projection.leverages();
        test.addEstimate(weight * difference());
        for (Cells pool : pools) {
            double variance = 0;
            double unit = 0;
            double freedom = 0;
            for (int i = 0; i < estimator.length; i++) {
                if (pool.holds(sample.cell[i])) {
                    variance += estimator[i]
                            * estimator[i]
                            * (leverage[i] > 1 - 1e-9 ? pooled.getAsDouble() : residualSquares(i) / (1 - leverage[i]));
                    unit += estimator[i] * estimator[i] * sample.count[i];
                    freedom += sample.count[i] * (1 - leverage[i]);
                }
            }
            test.addVariance(variance, unit, freedom);
        }
    }

    /** The z test of a contrast whose weights add up to 0, with the HC2 variance, which lets each pool vary in its own way. */
    static Contrast robustTest(ResponseSample sample, LinearContrast contrast) {
        LeastSquares fit = new LeastSquares(
                sample,
                List.of(Cells.ALL),
                contrast.terms().stream().map(LinearContrast.Term::cells).toList());
        double[] estimator = fit.estimator(pool -> contrast.terms().get(pool).weight());
        double[] leverage = fit.projection.leverages();
        ToDoubleFunction<Cells> mean = pool -> fit.mean(fit.pools.indexOf(pool));
        double variance = contrast.prevalenceTerm(mean);
        for (int i = 0; i < estimator.length; i++) {
            variance += leverage[i] > 1 - 1e-9
                    ? 0
                    : estimator[i] * estimator[i] * fit.residualSquares(i) / (1 - leverage[i]);
        }
        return new WaldContrast(contrast.value(mean), Math.sqrt(variance), contrast.nullValue(), 1);
    }
}
