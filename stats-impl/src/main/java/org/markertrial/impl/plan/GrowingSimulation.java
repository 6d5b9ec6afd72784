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
import org.markertrial.impl.simulate.Counter;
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

    private @Nullable Counter counted;
    private int runs;
    private boolean impossible;

    /** What is known of a true chance: an estimate, and the size of its error. */
    record Estimate(double value, double stdError) {
        /** The distance from the estimate within which the truth all but surely lies. */
        double margin() {
            return 3 * stdError;
        }
    }

    GrowingSimulation(Study study, AsymptoticModel model, TrialSize size, int mostTrials) {
        this.study = study;
        this.size = size;
        cost = new TrialAssembly(study.plan(), model, size).drawsCounts() ? 1 : model.n();
        most = Math.min(mostTrials, MOST_PATIENTS / cost);
    }

    long trials() {
        return counted == null ? 0 : counted.chances().trials();
    }

    /** Whether a first run takes only a moment. */
    boolean quick() {
        return FEWEST_TRIALS * cost <= 5 * FIRST_PATIENTS;
    }

    /** Doubles the trials; false if no more can be run. */
    boolean grow(Execution execution) {
        double first = Math.max(FEWEST_TRIALS, Math.min(FIRST_TRIALS, FIRST_PATIENTS / cost));
        long more = Math.min(counted == null ? (long) first : trials(), (long) most - trials());
        if (impossible || more < FEWEST_TRIALS) {
            return false;
        }
        try {
            // How long a check will take is not known, so it reports no progress, but can be cancelled.
            Execution silent =
                    execution.withProgress(done -> execution.progress().accept(0));
            Counter added = CheckRuns.simulate(study, size, more, SEED + runs++, silent);
            counted = counted == null ? added : counted.plus(added);
        } catch (InvalidInputException cannotRun) {
            impossible = true;
        }
        return !impossible;
    }

    Optional<OperatingCharacteristics> chances() {
        return Optional.ofNullable(counted).map(Counter::chances);
    }

    /** A figure with its standard error, which is infinite before the first run. */
    Estimate of(ToDoubleFunction<OperatingCharacteristics> figure) {
        if (counted == null) {
            return new Estimate(0, Double.POSITIVE_INFINITY);
        }
        double share = figure.applyAsDouble(counted.chances());
        // Two trials of each kind are added, so that a share of 0 or 1 has an error too.
        return new Estimate(share, MonteCarlo.stdError((share * trials() + 2) / (trials() + 4), trials()));
    }
}
