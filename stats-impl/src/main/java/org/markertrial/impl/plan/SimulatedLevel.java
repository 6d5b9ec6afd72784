package org.markertrial.impl.plan;

import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/**
 * Simulates a test under its null hypothesis, and warns if it does not hold its level (docs/methods-checks.md, "The level").
 *
 * @param named whether the design names that test, in place of the default
 */
record SimulatedLevel(Study study, String claim, boolean named, Narrative narrative) {
    /** Sizes, as multiples of the level: a warning is due above the first, and must not be missed above the second. */
    private static final double WARNED = 1.15;

    private static final double UNACCEPTABLE = 1.2;

    /** The guide passes a test with no more than this excess, if each arm expects this many events. */
    private static final double SMALL_EXCESS = 0.13;

    private static final int AMPLE = 20;
    private static final int MOST_TRIALS = 256_000;

    /** Whether counts that give this excess, and so few events in an arm, need no simulation. */
    public static boolean passes(double excess, double fewest) {
        return excess <= SMALL_EXCESS && fewest >= AMPLE;
    }

    /** The planned size or, if the null hypothesis leaves too few events for it, its patients. */
    public static TrialSize reachable(Study study, TrialSize planned) {
        try {
            study.model(planned, false);
            return planned;
        } catch (InvalidInputException tooFew) {
            return planned.n() != null ? TrialSize.of(planned.n()).withNPositive(planned.nPositive()) : planned;
        }
    }

    /** {@code excess} is the guide's, and {@code model} is of the trial under the null hypothesis. */
    public void run(AsymptoticModel model, TrialSize size, double excess, Execution execution) {
        double alpha = study.plan().design().alpha();
        GrowingSimulation simulation = new GrowingSimulation(study, model, size, MOST_TRIALS);
        MonteCarloEstimate rate = simulation.of(chances -> chances.of(claim));
        while (!settled(rate, alpha) && simulation.grow(execution)) {
            rate = simulation.of(chances -> chances.of(claim));
        }

        if (rate.value() > WARNED * alpha && rate.value() - 2 * rate.stdError() > alpha) {
            narrative.warn(new PlanWarning.LevelInflated(
                    (long) model.n(), rate.value(), simulation.trials(), claim.equals(Claims.NEGATIVE), alpha, named));
        } else if (!settled(rate, alpha) && rate.margin() > (UNACCEPTABLE - 1) * alpha && 1 + excess > WARNED) {
            narrative.warn(new PlanWarning.LevelInDoubt((long) model.n(), named));
        }
    }

    private static boolean settled(MonteCarloEstimate rate, double alpha) {
        return rate.value() > WARNED * alpha
                ? rate.value() - rate.margin() > (2 * WARNED - UNACCEPTABLE) * alpha
                : rate.value() + rate.margin() < UNACCEPTABLE * alpha;
    }
}
