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

    static PartialContrasts of(StrategySpecification strategy, ToDoubleFunction<Cells> patients) {
        double prevalence = strategy.prevalence(patients);
        boolean known = strategy.settings().prevalence() != null;
        return new PartialContrasts(
                prevalence, known ? 0 : prevalence * (1 - prevalence) / patients.applyAsDouble(Cells.KNOWN));
    }

    LinearContrast interaction() {
        double overPositive = 1 / prevalence;
        double overNegative = 1 / (1 - prevalence);
        return contrast(
                new LinearContrast.Term(GUIDED_POSITIVE, overNegative, overNegative * overNegative),
                new LinearContrast.Term(MIXED_TREATED, -overNegative, -overNegative * overNegative),
                new LinearContrast.Term(GUIDED_NEGATIVE, overPositive, -overPositive * overPositive),
                new LinearContrast.Term(MIXED_CONTROL, -overPositive, overPositive * overPositive));
    }

    /** The pool that an effect does not need has no weight, but stays in the model that estimates any strata's effects. */
    LinearContrast effect(Band group) {
        if (group == Band.POSITIVE) {
            double over = 1 / prevalence;
            return contrast(
                    new LinearContrast.Term(GUIDED_POSITIVE, 1, 0),
                    new LinearContrast.Term(MIXED_CONTROL, -over, over * over),
                    new LinearContrast.Term(GUIDED_NEGATIVE, over - 1, -over * over),
                    new LinearContrast.Term(MIXED_TREATED, 0, 0));
        }
        double over = 1 / (1 - prevalence);
        return contrast(
                new LinearContrast.Term(MIXED_TREATED, over, over * over),
                new LinearContrast.Term(GUIDED_POSITIVE, 1 - over, -over * over),
                new LinearContrast.Term(GUIDED_NEGATIVE, -1, 0),
                new LinearContrast.Term(MIXED_CONTROL, 0, 0));
    }

    private LinearContrast contrast(LinearContrast.Term... terms) {
        return new LinearContrast(List.of(terms), 0, variance);
    }
}
