package org.markertrial.validation.calibration;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.PrognosticFactor;

/**
 * Changes the risk differences of a binary scenario. Prognostic factors multiply the odds, and a test compares the rates
 * of all patients, so it is those averaged rates whose differences are set.
 */
final class BinaryEffects {
    private static final int HALVINGS = 60;

    private BinaryEffects() {}

    /** Null if a rate would leave 0 to 1. */
    static @Nullable BinaryScenario changed(BinaryScenario scenario, UnaryOperator<ByMarker> change) {
        List<PrognosticFactor> factors = scenario.factors();
        double positive = averaged(scenario.control().positive(), factors);
        double negative = averaged(scenario.control().negative(), factors);
        ByMarker effect = change.apply(new ByMarker(
                averaged(scenario.treated().positive(), factors) - positive,
                averaged(scenario.treated().negative(), factors) - negative));
        ByMarker treated = new ByMarker(positive + effect.positive(), negative + effect.negative());
        return DoubleStream.of(treated.positive(), treated.negative()).allMatch(rate -> rate >= 0 && rate <= 1)
                ? scenario.withTreated(
                        new ByMarker(base(treated.positive(), factors), base(treated.negative(), factors)))
                : null;
    }

    static double timesOdds(double rate, double ratio) {
        return rate * ratio / (1 - rate + rate * ratio);
    }

    private static double averaged(double rate, List<PrognosticFactor> factors) {
        if (factors.isEmpty()) {
            return rate;
        }
        PrognosticFactor first = factors.get(0);
        return IntStream.range(0, first.shares().size())
                .mapToDouble(level -> first.shares().get(level)
                        * averaged(timesOdds(rate, first.effect().get(level)), factors.subList(1, factors.size())))
                .sum();
    }

    /** The rate before the factors act that has this average. */
    private static double base(double average, List<PrognosticFactor> factors) {
        return factors.isEmpty() ? average : Setting.least(rate -> averaged(rate, factors) >= average, HALVINGS);
    }
}
