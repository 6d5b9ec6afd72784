package org.markertrial.validation.calibration;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.scenario.Endpoint;

/**
 * A design with one test on one endpoint. The sweep takes each in turn.
 *
 * @param ofSize the design, given the patients that the trial is meant to have
 * @param analysis one whose level is judged as well as the simulated test's
 */
record Variant(
        String name,
        Endpoint endpoint,
        IntFunction<Design> ofSize,
        @Nullable PlannedAnalysis analysis) {
    /** The share is that of the treated, or of the unguided arm where a strategy design compares or reverses its arms. */
    Design design(double share, int n) {
        Design design = ofSize.apply(n);
        return design instanceof StrategyDesign strategy
                        && (strategy.test() == TestMethod.BETWEEN_STRATEGY
                                || strategy.unguided() == StrategyDesign.Unguided.REVERSE)
                ? strategy.withPUnguided(share)
                : design.withPTreated(share);
    }
}
