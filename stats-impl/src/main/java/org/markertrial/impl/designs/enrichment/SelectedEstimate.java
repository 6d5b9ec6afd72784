package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.numerics.Solve;

/**
 * Inference on one effect, given that its interim estimate lay in the range that led to the selection
 * (docs/methods-enrichment.md, "Estimates"). Larger values are better.
 *
 * @param naive the estimate from both stages, with its standard error
 * @param fraction the share of its information that the interim look saw
 */
record SelectedEstimate(double naive, double stdError, double fraction, double low, double high) {
    /** The density of a truncated normal is followed until it has fallen by a factor of exp(−36). */
    private static final double FALL = 72;

    /** The range is where this population's interim estimate could lie with the same selection, all that is independent of it held fixed. */
    static SelectedEstimate of(
            SelectionRule rule, EnrichmentInterim interim, String population, Estimate naive, double information) {
        int favourable = rule.scale.favourable();
        List<EnrichmentInterim.Seen> seen = interim.seen();
        SelectionRule.Benefits at = new SelectionRule.Benefits(
                favourable * seen.get(0).estimate(),
                favourable * seen.get(1).estimate(),
                favourable * seen.get(2).estimate());
        SelectionRule.Benefits moved = at.plus(slopes(interim, population));
        double below = Double.NEGATIVE_INFINITY;
        double above = Double.POSITIVE_INFINITY;
        for (String hypothesis : ClosedTest.HYPOTHESES) {
            double lead = rule.lead(hypothesis, at);
            double slope = rule.lead(hypothesis, moved) - lead;
            if (Math.abs(slope) > 1e-9 && slope > 0 == interim.ruleSelects().keeps(hypothesis)) {
                below = Math.max(below, Math.min(0, -lead / slope));
            } else if (Math.abs(slope) > 1e-9) {
                above = Math.min(above, Math.max(0, -lead / slope));
            }
        }
        EnrichmentInterim.Seen own = seen.get(ClosedTest.POPULATIONS.indexOf(population));
        double benefit = favourable * own.estimate();
        double fraction = own.information() / information;
        return new SelectedEstimate(
                favourable * naive.value(), naive.stdError(), fraction, benefit + below, benefit + above);
    }

    /** The regression of each interim estimate on a population's. An overall hazard ratio weights the groups by their precision, and a difference by their patients. */
    private static SelectionRule.Benefits slopes(EnrichmentInterim interim, String population) {
        double share =
                interim.seen().get(0).information() / interim.seen().get(2).information();
        if (population.equals(Claims.POSITIVE)) {
            return new SelectionRule.Benefits(1, 0, share);
        }
        if (interim.measure() == Analysis.Measure.HAZARD_RATIO) {
            return new SelectionRule.Benefits(1, 1, 1);
        }
        double positive = share * Math.pow(interim.seen().get(0).stdError(), 2);
        double negative = (1 - share) * Math.pow(interim.seen().get(1).stdError(), 2);
        double variance = share * positive + (1 - share) * negative;
        return new SelectionRule.Benefits(positive / variance, negative / variance, 1);
    }

    /** The expected estimate from the data after the look, given the naive one and the selection. It is conditionally unbiased. */
    double unbiased() {
        double interim = truncatedMean(naive, stdError * Math.sqrt(1 / fraction - 1), value -> value);
        return (naive - fraction * interim) / (1 - fraction);
    }

    /** The effect under which a naive estimate this good has this chance, among the trials that select alike. */
    double effectAt(double chance) {
        DoubleUnaryOperator surplus = effect -> exceeding(effect) - chance;
        double step = surplus.applyAsDouble(naive) < 0 ? stdError : -stdError;
        DoubleUnaryOperator reached = errors -> Math.signum(step) * surplus.applyAsDouble(naive + step * errors);
        return naive + step * Solve.firstReach(reached, 2, Double.MAX_VALUE);
    }

    private double exceeding(double effect) {
        double rest = stdError * Math.sqrt(1 - fraction);
        return truncatedMean(
                effect,
                stdError / Math.sqrt(fraction),
                interim -> Normal.above((naive - fraction * interim - (1 - fraction) * effect) / rest));
    }

    /** The mean of a function of a normal variable that is kept within the range, however far out that lies. */
    private double truncatedMean(double mean, double sd, DoubleUnaryOperator function) {
        double nearest = (Math.max(low, Math.min(high, mean)) - mean) / sd;
        double reach = Math.sqrt(nearest * nearest + FALL);
        double from = Math.max((low - mean) / sd, -reach);
        double to = Math.min((high - mean) / sd, reach);
        if (!(to > from)) {
            return function.applyAsDouble(mean + sd * nearest);
        }
        // The function is steep if the look saw nearly everything.
        Quadrature nodes = Quadrature.over(from, to, Math.min((to - from) / 4, 4 * Math.sqrt(1 / fraction - 1)));
        DoubleUnaryOperator density = x -> Math.exp((nearest - x) * (nearest + x) / 2);
        return nodes.integrate(x -> density.applyAsDouble(x) * function.applyAsDouble(mean + sd * x))
                / nodes.integrate(density);
    }
}
