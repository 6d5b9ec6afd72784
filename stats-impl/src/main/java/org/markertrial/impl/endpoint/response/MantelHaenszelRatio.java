package org.markertrial.impl.endpoint.response;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.text.Narrative;

/**
 * The Mantel-Haenszel estimate of a risk ratio or an odds ratio common to some strata (docs/methods-strata.md, "Ratios").
 * It is R / S, where each stratum adds to R for its treated responders and to S for its control ones.
 *
 * @param noEffect the test that the ratio is 1, which is the same on every scale
 */
record MantelHaenszelRatio(List<FourfoldTable> tables, RateScale scale, Contrast noEffect, double nullValue)
        implements Contrast {
    private double sum(ToDoubleFunction<FourfoldTable> term) {
        return tables.stream().mapToDouble(term).sum();
    }

    private double r(FourfoldTable table) {
        return table.treatedResponders()
                * (table.control() - (scale == RateScale.LOG_ODDS ? table.controlResponders() : 0))
                / table.patients();
    }

    private double s(FourfoldTable table) {
        return table.controlResponders()
                * (table.treated() - (scale == RateScale.LOG_ODDS ? table.treatedResponders() : 0))
                / table.patients();
    }

    /** The share who are treated responders or control non-responders. */
    private static double concordant(FourfoldTable table) {
        return (table.treatedResponders() + table.control() - table.controlResponders()) / table.patients();
    }

    /** Sato's (1990) W: at the true ratio θ, the variance of R − θS is θW. */
    private double spread() {
        return sum(table -> scale == RateScale.LOG_ODDS
                ? (1 - concordant(table)) * r(table)
                        + concordant(table) * s(table)
                        + (r(table) + s(table)) / table.patients()
                : (table.weight() * table.responders() - table.treatedResponders() * table.controlResponders())
                        / table.patients());
    }

    /** Greenland and Robins's for a risk ratio; Robins, Breslow and Greenland's for an odds ratio. */
    private double stdError() {
        double r = sum(this::r);
        double s = sum(this::s);
        return Math.sqrt(
                scale == RateScale.LOG_RISK
                        ? Math.max(0, spread()) / (r * s)
                        : sum(table -> (concordant(table) / r + (1 - concordant(table)) / s)
                                        * (r(table) / r + s(table) / s))
                                / 2);
    }

    /**
     * A risk ratio is tested against a margin by Miettinen and Nurminen's score, since Wald's test rejects too often there. An
     * odds ratio has the test that its interval inverts.
     */
    @Override
    public double z() {
        return nullValue == 0 ? noEffect.z() : statisticAt(nullValue);
    }

    private double statisticAt(double logRatio) {
        double ratio = Math.exp(logRatio);
        if (scale == RateScale.LOG_ODDS && Double.isFinite(value())) {
            return (value() - logRatio) / stdError();
        }
        double variance = scale == RateScale.LOG_ODDS
                ? ratio * spread()
                : sum(table -> table.scoreWeight()
                        * BinomialContrast.ofRatio(table, ratio).nullVariance());
        if (variance == 0) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return (sum(this::r) - ratio * sum(this::s)) / Math.sqrt(variance);
    }

    @Override
    public Contrast against(double other) {
        return new MantelHaenszelRatio(tables, scale, noEffect, other);
    }

    @Override
    public double information() {
        return noEffect.information();
    }

    @Override
    public double value() {
        double value = Math.log(sum(this::r) / sum(this::s));
        if (Double.isNaN(value)) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return value;
    }

    /** Wald's interval on the log scale. A ratio of zero or infinity has none, and takes Sato's limit on its other side. */
    @Override
    public Estimate estimate(double tail) {
        double value = value();
        if (Double.isFinite(value)) {
            // A risk ratio has no standard error if everybody responds, but its score test can still be inverted.
            return stdError() > 0
                    ? Estimate.wald(value, stdError(), tail)
                    : Estimate.inverting(this::statisticAt, value, 0, 16, tail);
        }
        double reach =
                Math.log(Math.pow(Normal.critical(tail), 2) * spread() / Math.pow(sum(this::r) + sum(this::s), 2));
        return new Estimate(value, Double.POSITIVE_INFINITY, value < 0 ? value : -reach, value < 0 ? reach : value);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        noEffect.explain(name, narrative);
        narrative.show(name + ": numerator and denominator of the Mantel-Haenszel ratio", sum(this::r), sum(this::s));
    }
}
