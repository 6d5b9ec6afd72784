package org.markertrial.impl.plan;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.simulate.SimulatedPower;
import org.markertrial.impl.simulate.TrialAssembly;

/**
 * A simulation that a check lengthens until it can decide. Its seeds are fixed, so a check decides the same way on
 * every run and every machine.
 */
final class GrowingSimulation {
    private static final long SEED = 0x636865636bL;
    private static final int FIRST_TRIALS = 4000;
    private static final int FEWEST_TRIALS = 100;

    /** The patients generated in a first run, and in all runs together. */
    private static final double FIRST_PATIENTS = 2e6;

    private static final double MOST_PATIENTS = 2e9;

    private final Study study;
    private final TrialSize size;
    /** The patients generated for a trial. One that is drawn as counts has a cost that does not grow. */
    private final double cost;

    private final double most;

    private @Nullable SimulatedPower shares;
    private int runs;
    private boolean impossible;

    GrowingSimulation(Study study, AsymptoticModel model, TrialSize size, int mostTrials) {
        this.study = study;
        this.size = size;
        cost = new TrialAssembly(study.plan(), model, size).drawsCounts() ? 1 : model.n();
        most = Math.min(mostTrials, MOST_PATIENTS / cost);
    }

    long trials() {
        return shares == null ? 0 : shares.trials();
    }

    /** Whether a first run takes only a moment. */
    boolean quick() {
        return FEWEST_TRIALS * cost <= 5 * FIRST_PATIENTS;
    }

    /** Doubles the trials; false if no more can be run. */
    boolean grow(Execution execution) {
        long more = shares != null
                ? shares.trials()
                : (long) Math.max(FEWEST_TRIALS, Math.min(FIRST_TRIALS, FIRST_PATIENTS / cost));
        more = Math.min(more, (long) most - trials());
        if (impossible || more < FEWEST_TRIALS) {
            return false;
        }
        try {
            // How long a check will take is not known, so it reports no progress, but can be cancelled.
            SimulatedPower added = CheckRuns.simulate(
                    study,
                    size,
                    more,
                    SEED + runs++,
                    execution.withProgress(done -> execution.progress().accept(0)));
            shares = shares == null ? added : shares.plus(added);
        } catch (InvalidInputException cannotRun) {
            impossible = true;
        }
        return !impossible;
    }

    Optional<OperatingCharacteristics> chances() {
        return Optional.ofNullable(shares).map(SimulatedPower::chances);
    }

    /** A figure with its standard error, which is infinite before the first run. */
    MonteCarloEstimate of(ToDoubleFunction<OperatingCharacteristics> figure) {

        if (shares == null) {
            return new MonteCarloEstimate(0, Double.POSITIVE_INFINITY);
        }
        double share = figure.applyAsDouble(shares.chances());
        // Two trials of each kind are added, so that a share of 0 or 1 has an error too.
        return new MonteCarloEstimate(share, MonteCarlo.stdError((share * trials() + 2) / (trials() + 4), trials()));
    }
}
