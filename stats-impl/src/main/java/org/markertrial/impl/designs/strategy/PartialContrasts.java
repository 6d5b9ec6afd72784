package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.response.LinearContrast;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/**
 * The effects as contrasts of the four pools that are seen when the marker is measured in the guided arm only
 * (docs/methods-strategy.md, "The marker in the guided arm only").
 *
 * @param variance that of the prevalence, or 0 if it is known
 */
record PartialContrasts(double prevalence, double variance) {
    static final Cells GUIDED_POSITIVE = Cells.GUIDED.and(Cells.POSITIVE).treated();
    static final Cells GUIDED_NEGATIVE = Cells.GUIDED.and(Cells.NEGATIVE).control();
    static final Cells MIXED_TREATED = Cells.UNGUIDED.treated();
    static final Cells MIXED_CONTROL = Cells.UNGUIDED.control();
    static final List<Cells> POOLS = List.of(GUIDED_POSITIVE, GUIDED_NEGATIVE, MIXED_TREATED, MIXED_CONTROL);

    static PartialContrasts of(StrategyPlan plan, ToDoubleFunction<Cells> patients) {
        double prevalence = plan.prevalence(patients);
        boolean known = plan.settings.prevalence() != null;
        return new PartialContrasts(
                prevalence, known ? 0 : prevalence * (1 - prevalence) / patients.applyAsDouble(Cells.KNOWN));
    }

    LinearContrast interaction() {
        return sum(1, -1);
    }

    LinearContrast effect(Band group) {
        return group == Band.POSITIVE ? sum(1, 0) : sum(0, 1);
    }

    /** A weighted sum of the groups' effects. A pool that it does not need has no weight, but stays in the model that estimates any strata's effects. */
    private LinearContrast sum(int positive, int negative) {
        double inPositives = positive / prevalence;
        double inNegatives = negative / (1 - prevalence);
        double positiveSlope = inPositives / prevalence;
        double negativeSlope = inNegatives / (1 - prevalence);
        List<LinearContrast.Term> terms = List.of(
                new LinearContrast.Term(GUIDED_POSITIVE, positive + negative - inNegatives, -negativeSlope),
                new LinearContrast.Term(MIXED_TREATED, inNegatives, negativeSlope),
                new LinearContrast.Term(GUIDED_NEGATIVE, inPositives - (positive + negative), -positiveSlope),
                new LinearContrast.Term(MIXED_CONTROL, -inPositives, positiveSlope));
        return new LinearContrast(terms, 0, variance);
    }
}
