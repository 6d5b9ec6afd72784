package org.markertrial.impl.planning;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.scheme.Scheme;
import org.markertrial.impl.simulation.Simulations;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.Outlook;

/**
 * Checks a large-sample formula against a short simulation with a fixed seed, and warns where they part. They do with
 * small cells, extreme rates, and large effects at unequal allocation.
 */
final class FormulaCheck {
    private static final int MOST_TRIALS = 4000;
    private static final int FEWEST_TRIALS = 1000;
    private static final int MOST_PATIENTS = 2_000_000;

    /** A normal outcome's formulas are as good as exact once every cell has this many patients. */
    private static final int AMPLE = 30;

    /** The gap, beyond two standard errors of the simulation, that earns a warning. */
    private static final double TOLERATED = 0.015;

    private FormulaCheck() {}

    /** The simulated power if it contradicts the formula's; null if it does not, or the trial is too large to need the check. */
    static @Nullable Double run(Scheme scheme, Outlook outlook, TrialSize size, Narrative narrative) {
        Scenario scenario = outlook.population().scenario();
        int trials = scenario.endpoint() == Endpoint.BINARY
                ? MOST_TRIALS
                : (int) Math.min(MOST_TRIALS, MOST_PATIENTS / outlook.n());
        boolean exact = scenario.endpoint() == Endpoint.NORMAL
                && Cells.split(Cells.ALL).stream()
                        .allMatch(cells -> outlook.patients(cells) == 0 || outlook.patients(cells) >= AMPLE);
        if (trials < FEWEST_TRIALS || exact || !scheme.checkable()) {
            return null;
        }
        Claim claim = scheme.primary();
        double formula = Objects.requireNonNull(scheme.probabilities(outlook).get(claim));
        double simulated = Simulations.shares(
                        scheme, scenario, size, trials, 1, Execution.standard().withThreads(1))
                .applyAsDouble(claim);
        if (Math.abs(simulated - formula) <= TOLERATED + 2 * Simulations.stdError(simulated, trials)) {
            return null;
        }
        narrative.warn(
                Notice.Code.ROUGH_FORMULA,
                "The formula is unreliable here: with " + Words.number(outlook.n()) + " patients it gives "
                        + Words.percent(formula)
                        + ", but " + trials + " simulated trials give " + Words.percent(simulated)
                        + ". Simulate the design, and size it with `method` = \"simulation\".");
        return simulated;
    }
}
