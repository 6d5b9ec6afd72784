package org.markertrial.impl.endpoint.response;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.text.Narrative;

/**
 * The Cochran-Mantel-Haenszel test of a risk difference common to some strata, and the Miettinen-Nurminen interval
 * that inverts it (docs/methods-subgroup.md, "The overall test"). Strata are weighted by their sizes, never by their
 * variances, which would let one with hardly a responder outvote the rest.
 *
 * @param tables each with patients in both arms
 * @param sparse whether they may be many and small
 */
record MantelHaenszel(List<FourfoldTable> tables, double nullValue, boolean sparse) implements Contrast {

    private double sum(ToDoubleFunction<FourfoldTable> term) {
        double sum = 0;
        for (FourfoldTable table : tables) {
            sum += term.applyAsDouble(table);
        }
        return sum;
    }

    double weight() {
        return sum(FourfoldTable::weight);
    }

    /** The variance of the estimate, with each stratum at its most likely rates given a common difference. */
    double varianceAt(double difference) {
        return sum(table -> table.scoreWeight() * new BinomialContrast(table, difference).nullVariance())
                / (weight() * weight());
    }

    private double statisticAt(double difference) {
        double distance = value() - difference;
        return distance == 0 ? 0 : distance / Math.sqrt(varianceAt(difference));
    }

    /** Each table's own variance would be too small in small strata, so there the variance is Sato's. */
    double stdError() {
        double value = value();
        return Math.sqrt(Math.max(
                        0,
                        sum(table -> sparse
                                ? table.satoTerm(value)
                                : table.weight() * table.weight() * table.differenceVariance())))
                / weight();
    }

    @Override
    public double z() {
        if (nullValue != 0) {
            return statisticAt(nullValue);
        }
        double variance = information();
        return variance == 0 ? 0 : sum(FourfoldTable::excess) / Math.sqrt(variance);
    }

    @Override
    public Contrast against(double other) {
        return new MantelHaenszel(tables, other, sparse);
    }

    @Override
    public double information() {
        return sum(FourfoldTable::variance);
    }

    @Override
    public double value() {
        return sum(FourfoldTable::excess) / sum(FourfoldTable::weight);
    }

    @Override
    public Estimate estimate(double tail) {
        return Estimate.inverting(this::statisticAt, value(), stdError(), 1, tail);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(
                name + ": each stratum's Mantel-Haenszel weight",
                tables.stream().mapToDouble(FourfoldTable::weight).toArray());
        narrative.show(
                name + ": treated responders minus those expected, variance",
                sum(FourfoldTable::excess),
                information());
    }
}
