package org.markertrial.impl.endpoint.response;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.Cells;

/**
 * A weighted sum of the mean outcomes of independent pools of cells. The interaction, a group's effect and the
 * between-strategy comparison are all of this form, so one piece of code tests and plans them.
 *
 * @param prevalenceVariance the variance of the estimated prevalence, if the weights depend on one
 */
public record LinearContrast(List<Term> terms, double nullValue, double prevalenceVariance) {
    public static final LinearContrast INTERACTION = of(
            new Term(Cells.POSITIVE.treated(), 1, 0),
            new Term(Cells.POSITIVE.control(), -1, 0),
            new Term(Cells.NEGATIVE.treated(), -1, 0),
            new Term(Cells.NEGATIVE.control(), 1, 0));

    /** One pool, its weight, and the derivative of the weight with respect to the prevalence. */
    public record Term(Cells cells, double weight, double slope) {}

    private static LinearContrast of(Term... terms) {
        return new LinearContrast(List.of(terms), 0, 0);
    }

    static LinearContrast effect(Cells cells) {
        return of(new Term(cells.treated(), 1, 0), new Term(cells.control(), -1, 0));
    }

    public static LinearContrast strategies(double nullValue) {
        return new LinearContrast(List.of(new Term(Cells.GUIDED, 1, 0), new Term(Cells.UNGUIDED, -1, 0)), nullValue, 0);
    }

    public double value(ToDoubleFunction<Cells> mean) {
        double sum = 0;
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            sum += term.weight * mean.applyAsDouble(term.cells);
        }
        return sum;
    }

    /** The variance of the estimate, given each pool's mean and the variance of that mean. */
    public double variance(ToDoubleFunction<Cells> mean, ToDoubleFunction<Cells> varianceOfMean) {
        double sum = prevalenceTerm(mean);
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            sum += term.weight * term.weight * varianceOfMean.applyAsDouble(term.cells);
        }
        return sum;
    }

    /** What estimating the prevalence adds to the variance. */
    double prevalenceTerm(ToDoubleFunction<Cells> mean) {
        if (prevalenceVariance == 0) {
            return 0;
        }
        double slope = 0;
        for (Term term : terms) {
            slope += term.slope * mean.applyAsDouble(term.cells);
        }
        return slope * slope * prevalenceVariance;
    }

    private double variance(AsymptoticModel model) {
        return variance(model::mean, cells -> model.variance(cells) / model.patients(cells));
    }

    /** The inverse of the estimate's variance in a planned trial. */
    public double information(AsymptoticModel model) {
        return 1 / variance(model);
    }

    /** The mean of the Wald statistic in a planned trial. */
    public double drift(AsymptoticModel model) {
        return (value(model::mean) - nullValue) / Math.sqrt(variance(model));
    }
}
