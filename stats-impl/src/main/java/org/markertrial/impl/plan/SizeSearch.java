package org.markertrial.impl.plan;

import java.util.function.ToDoubleFunction;
import org.markertrial.api.Execution;
import org.markertrial.api.Limits;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.simulate.SimulatedPower;
import org.markertrial.impl.text.MethodFinding;
import org.markertrial.impl.text.Narrative;

/**
 * Searches for a size by simulation (docs/methods-checks.md, "A size by simulation"). Power is taken to be Φ(b√n − c)
 * near the target, so each simulation points to the next size, and the error of one carries over to the size.
 *
 * @param critical the c of that curve
 * @param sized the power that must reach the target
 */
public record SizeSearch(
        Plannable simulated,
        SampleSizeSolver solver,
        SizeOptions options,
        double critical,
        ToDoubleFunction<SimulatedPower> sized,
        Narrative narrative) {
    private static final int PILOTS = 3;
    private static final int ROUNDS = 30;
    private static final int SMALLEST = 8;
    private static final double Z_95 = Normal.critical(0.025);

    /** A size with its Monte Carlo interval, and the further trials that confirmed it. */
    public record Found(double exact, int size, int low, int high, SimulatedPower trials) {}

    /** A simulation at one size, with the power of the test that is being sized. */
    private record Run(int n, int trials, SimulatedPower shares, double power) {
        double shrunk() {
            return Math.max(0.5 / trials, Math.min(1 - 0.5 / trials, power));
        }

        Run shifted(double change) {
            return new Run(n, trials, shares, power + change);
        }
    }

    /** {@code allowed} is how far the confirming trials may be from the target. */
    public Found find(double power, double start, double allowed, Execution execution) {
        int trials = options.trials();
        narrative.say(new MethodFinding.SimulatedSize(trials, options.seed(), solver.findsFollowUp()));
        int steps = PILOTS + 10;
        double n = start;
        double hopeless = 200 * Math.max(SMALLEST, n);
        for (int pilot = 0; pilot < PILOTS; pilot++) {
            n = project(simulate(whole(n), Math.max(50, trials / 5), 2 + pilot, execution.step(pilot, steps)), power);
        }
        Run tried = simulate(
                whole(n),
                trials,
                1,
                execution.withProgress(done -> execution.progress().accept((PILOTS + 5 * done) / steps)));
        Execution last = execution.withProgress(done -> execution.progress().accept((PILOTS + 5 + 5 * done) / steps));
        double exact = project(tried, power);
        Run confirmed = simulate(whole(exact), trials, 0, last);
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
                    whole(exact),
                    trials,
                    2 + PILOTS + round,
                    last.withProgress(done -> last.progress().accept(1)));
        }
        confirmed.shares.warnOfFailures(narrative);
        narrative.show("size tried, its simulated power", tried.n, tried.power);
        double error = Z_95 * MonteCarlo.stdError(tried.shrunk(), tried.trials);
        return new Found(
                solver.findsFollowUp() ? confirmed.n : exact,
                confirmed.n,
                Math.min(confirmed.n, whole(project(tried.shifted(error), power))),
                Math.max(confirmed.n, whole(project(tried.shifted(-error), power))),
                confirmed.shares);
    }

    /** {@code reported} is the chance of the claim at the size that was found. */
    public Size.Row row(Found found, String claim, double power, double reported) {
        Size.Row row = solver.row(claim, power, found.exact, found.size, model -> reported);
        if (solver.findsFollowUp()) {
            narrative.say(new MethodFinding.EventsInterval(found.low, found.high));
            return row.withMethod(SizeOptions.Method.SIMULATION);
        }
        return row.with(size ->
                size.method(SizeOptions.Method.SIMULATION).nLow(found.low).nHigh(found.high));
    }

    /** A projection that falls outside the bracket would only creep in from its ends, so the bracket is halved instead. */
    private static double between(int tooFew, int enough, double projected) {
        return projected >= tooFew + 1 && projected <= enough - 1 ? projected : Math.floor((tooFew + enough) / 2.0);
    }

    private int whole(double n) {
        return (int) Math.max(SMALLEST, Math.min(solver.largest(), (double) Solve.ceiling(n)));
    }

    private Run simulate(int n, int trials, int stream, Execution execution) {
        // The confirming run is the simulation with the user's own seed. Each other one has a seed that is drawn from
        // that.
        long seed = stream == 0 ? options.seed() : new Draws(options.seed(), -stream).bits();
        SimulatedPower shares =
                new Study(simulated, solver.population().scenario()).simulate(solver.trial(n), trials, seed, execution);
        return new Run(n, trials, shares, sized.applyAsDouble(shares));
    }

    /** The size for the target, given the power seen at another; at most a fourfold change. */
    private double project(Run run, double target) {
        double ratio = (critical - Normal.critical(target)) / Math.max(1e-9, critical - Normal.critical(run.shrunk()));
        return run.n * Math.max(0.25, Math.min(4, ratio * ratio));
    }
}
