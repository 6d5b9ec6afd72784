package org.markertrial.impl.planning;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.Limits;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.simulation.Simulations;
import org.markertrial.impl.trial.Narrative;

/**
 * Finds a size by simulation (docs/methods-checks.md, "A size by simulation"). Power is taken to be Φ(b√n − c) near the target, so
 * each simulation points to the next size, and the error of one carries over to the size.
 */
record SimulatedSize(Preset preset, SampleSizeSolver solver, SizeOptions options, Narrative narrative) {
    private static final int PILOTS = 3;
    private static final int ROUNDS = 30;
    private static final int SMALLEST = 8;
    private static final double TAKEOVER_GAP = 0.008;
    private static final double Z_95 = Normal.critical(0.025);

    /** Starts from a size by theory that has failed its check or, if {@code start} is null, from the formula's. */
    Size.Row find(double power, @Nullable Double start, Execution execution) {
        Preset light = preset.forSimulation(narrative);
        int trials = options.trials();
        narrative.say("A simulated size comes from " + trials + " trials with seed " + options.seed()
                + (solver.findsFollowUp() ? "" : "; `n_low` and `n_high` are its 95% Monte Carlo interval")
                + ", and `power` comes from as many further trials.");
        int steps = PILOTS + 10;
        // Looks change a size little, and a released seed's search starts from the size without them.
        double n = start != null
                ? start
                : solver.exact(Presets.of(
                                preset.design().withMonitoring(null),
                                solver.population().scenario())
                        .power()
                        .size(solver, power));
        double hopeless = 200 * Math.max(SMALLEST, n);
        for (int pilot = 0; pilot < PILOTS; pilot++) {
            n = project(
                    simulate(light, whole(n), Math.max(50, trials / 5), 2 + pilot, execution.step(pilot, steps)),
                    power);
        }
        Run tried = simulate(
                light,
                whole(n),
                trials,
                1,
                execution.withProgress(done -> execution.progress().accept((PILOTS + 5 * done) / steps)));
        Execution last = execution.withProgress(done -> execution.progress().accept((PILOTS + 5 + 5 * done) / steps));
        double exact = project(tried, power);
        Run confirmed = simulate(light, whole(exact), trials, 0, last);
        // A size that replaces a theory's must be nearer the target than that was. Any other search is judged by its
        // trials.
        double allowed = start != null ? TAKEOVER_GAP : 6 * Simulations.stdError(power, trials) + 0.03;
        int tooFew = SMALLEST - 1;
        Run enough = null;
        for (int round = 0; Math.abs(confirmed.power - power) > allowed; round++) {
            // Power is not following the curve, as in a very small trial, so the size is hemmed in from both sides.
            tooFew = confirmed.power < power ? confirmed.n : tooFew;
            enough = confirmed.power < power ? enough : confirmed;
            tried = confirmed;
            if (enough != null && enough.n <= tooFew + 1) {
                tried = enough;
                confirmed = enough;
                exact = enough.n;
                break;
            }
            if (enough == null && confirmed.n >= (int) solver.largest()) {
                solver.requireRoom("who give a power of only " + Words.percent(confirmed.power));
            }
            Require.that(
                    enough == null ? round < 4 && confirmed.n < hopeless : round < ROUNDS,
                    "power",
                    "No size was found for a power of " + Words.percent(power) + ": the search ended at "
                            + solver.words(confirmed.n) + ", where simulation gives " + Words.percent(confirmed.power)
                            + ". Simulate the design to see why.");
            double projected = project(confirmed, power);
            exact = enough == null
                    ? Math.max(tooFew + 1, Math.min(Limits.TRIAL_SIZE, projected))
                    : between(tooFew, enough.n, projected);
            confirmed = simulate(
                    light,
                    whole(exact),
                    trials,
                    2 + PILOTS + round,
                    last.withProgress(done -> last.progress().accept(1)));
        }
        confirmed.shares.warnOfFailures(narrative);
        narrative.show("size tried, its simulated power", tried.n, tried.power);
        return row(power, exact, tried, confirmed);
    }

    private Size.Row row(double power, double exact, Run tried, Run confirmed) {
        double error = Z_95 * Simulations.stdError(tried.shrunk(), tried.trials);
        double reported = preset.power().target().reported(confirmed.shares.chances());
        Size.Row row = solver.row(
                preset.power().primary(),
                power,
                solver.findsFollowUp() ? confirmed.n : exact,
                confirmed.n,
                model -> reported);
        Size.Row found =
                preset.power().target().sharedClaim().isPresent() ? SizeRows.withOwnTest(row, confirmed.power) : row;
        int low = Math.min(confirmed.n, whole(project(tried.shifted(error), power)));
        int high = Math.max(confirmed.n, whole(project(tried.shifted(-error), power)));
        if (solver.findsFollowUp()) {
            narrative.say("The 95% Monte Carlo interval of the events is " + low + " to " + high + ".");
            return SizeRows.simulated(found, null, null);
        }
        return SizeRows.simulated(found, low, high);
    }

    /** A projection that falls outside the bracket would only creep in from its ends, so the bracket is halved instead. */
    private static double between(int tooFew, int enough, double projected) {
        return projected >= tooFew + 1 && projected <= enough - 1 ? projected : Math.floor((tooFew + enough) / 2.0);
    }

    private int whole(double n) {
        return (int) Math.max(SMALLEST, Math.min(solver.largest(), (double) Solve.ceiling(n)));
    }

    /** A simulation at one size, with the power of the test that is being sized. */
    private record Run(int n, int trials, SimulatedPower shares, double power) {
        double shrunk() {
            return Math.max(0.5 / trials, Math.min(1 - 0.5 / trials, power));
        }

        Run shifted(double change) {
            return new Run(n, trials, shares, power + change);
        }
    }

    private Run simulate(Preset simulated, int n, int trials, int stream, Execution execution) {
        SimulatedPower shares = SimulatedPower.simulate(
                simulated, solver.population().scenario(), solver.trial(n), trials, options.seed() + stream, execution);
        return new Run(n, trials, shares, preset.power().target().power().applyAsDouble(shares.chances()));
    }

    /** The size for the target, given the power seen at another; at most a fourfold change. */
    private double project(Run run, double target) {
        double critical = preset.errorControl().level().critical();
        double ratio = (critical - Normal.critical(target)) / Math.max(1e-9, critical - Normal.critical(run.shrunk()));
        return run.n * Math.max(0.25, Math.min(4, ratio * ratio));
    }
}
