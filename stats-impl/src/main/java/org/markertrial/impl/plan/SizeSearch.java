package org.markertrial.impl.plan;

import org.jspecify.annotations.Nullable;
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
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.simulate.Counter;
import org.markertrial.impl.text.MethodFinding;
import org.markertrial.impl.text.Narrative;

/**
 * Searches for a size by simulation (docs/methods-checks.md, "A size by simulation"). Power is taken to be Φ(b√n − c)
 * near the target, so each simulation points to the next size, and the error of one carries over to the size.
 */
final class SizeSearch {
    private static final int PILOTS = 3;
    private static final int ROUNDS = 30;
    private static final int SMALLEST = 8;
    private static final double Z_95 = Normal.critical(0.025);

    private final Study study;
    private final Target target;
    private final SizeOptions options;
    private final Narrative narrative;
    private final SampleSizeSolver solver;
    private final @Nullable AssuranceCurve curve;

    /** A simulation at one size, with the power of the test that is being sized. */
    private record Run(int n, Counter trials, double power) {
        /** The power plus a change, kept off 0 and 1. */
        double shrunk(double change) {
            double least = 0.5 / trials.chances().trials();
            return Math.max(least, Math.min(1 - least, power + change));
        }
    }

    SizeSearch(Study study, Target target, @Nullable AssuranceCurve curve, SizeOptions options, Narrative narrative) {
        this.curve = curve;
        this.study = study;
        this.target = target;
        this.options = options;
        this.narrative = narrative;
        solver = study.solver(false);
    }

    /** {@code allowed} is how far the confirming trials may be from the target. */
    PowerMethods.Sized find(double power, double start, double allowed, Execution execution) {
        int trials = options.trials();
        narrative.say(new MethodFinding.SimulatedSize(trials, options.seed(), solver.findsFollowUp()));
        int steps = PILOTS + 10;
        double n = start;
        double hopeless = 200 * Math.max(SMALLEST, n);
        for (int pilot = 0; pilot < PILOTS; pilot++) {
            n = project(simulate(n, Math.max(50, trials / 5), 2 + pilot, execution.step(pilot, steps)), 0, power);
        }
        Execution first = execution.withProgress(done -> execution.progress().accept((PILOTS + 5 * done) / steps));
        Execution last = execution.withProgress(done -> execution.progress().accept((PILOTS + 5 + 5 * done) / steps));
        Run tried = simulate(n, trials, 1, first);
        double exact = project(tried, 0, power);
        Run confirmed = simulate(exact, trials, 0, last);
        int tooFew = SMALLEST - 1;
        Run enough = null;
        for (int round = 0; Math.abs(confirmed.power - power) > allowed; round++) {
            // Power is not following the curve, as in a very small trial, so the size is hemmed in from both sides.
            tooFew = confirmed.power < power ? confirmed.n : tooFew;
            enough = confirmed.power < power ? enough : confirmed;
            if (enough != null && enough.n <= tooFew + 1) {
                return sized(power, enough.n, enough, enough);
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
            tried = confirmed;
            double projected = project(tried, 0, power);
            exact = enough == null
                    ? Math.max(tooFew + 1, Math.min(Limits.TRIAL_SIZE, projected))
                    : between(tooFew, enough.n, projected);
            confirmed = simulate(exact, trials, 2 + PILOTS + round, Plans.finishing(last));
        }
        return sized(power, solver.findsFollowUp() ? confirmed.n : exact, tried, confirmed);
    }

    /** The size that further trials confirmed, with the Monte Carlo interval of the run that pointed to it. */
    private PowerMethods.Sized sized(double power, double exact, Run tried, Run confirmed) {
        confirmed.trials.warnOfFailures(narrative);
        narrative.show("size tried, its simulated power", tried.n, tried.power);
        double error = Z_95 * MonteCarlo.stdError(tried.shrunk(0), options.trials());
        int low = Math.min(confirmed.n, whole(project(tried, error, power)));
        int high = Math.max(confirmed.n, whole(project(tried, -error, power)));
        OperatingCharacteristics chances = confirmed.trials.chances();
        double reported = target.reported().applyAsDouble(chances);
        Size.Row row = solver.row(target.claim(), power, exact, confirmed.n, model -> reported)
                .withMethod(SizeOptions.Method.SIMULATION);
        if (solver.findsFollowUp()) {
            narrative.say(new MethodFinding.EventsInterval(low, high));
        }
        return new PowerMethods.Sized(
                solver.findsFollowUp() ? row : row.withNLow(low).withNHigh(high), null, chances);
    }

    /** A projection that falls outside the bracket would only creep in from its ends, so the bracket is halved instead. */
    private static double between(int tooFew, int enough, double projected) {
        return projected >= tooFew + 1 && projected <= enough - 1 ? projected : Math.floor((tooFew + enough) / 2.0);
    }

    private int whole(double n) {
        return (int) Math.max(SMALLEST, Math.min(solver.largest(), (double) Solve.ceiling(n)));
    }

    /** Stream 0, which confirms, is the simulation with the user's own seed. Each other has a seed that is drawn from that. */
    private Run simulate(double size, int trials, int stream, Execution execution) {
        int n = whole(size);
        long seed = stream == 0 ? options.seed() : new Draws(options.seed(), -stream).bits();
        Counter counted = study.simulate(solver.trial(n), trials, seed, execution);
        return new Run(n, counted, target.power().applyAsDouble(counted.chances()));
    }

    /** The size for a power, if the true power at another is a run's plus an error; at most a fourfold change. */
    private double project(Run run, double error, double power) {
        double ratio = root(power) / Math.max(1e-9, root(run.shrunk(error)));
        return run.n * Math.max(0.25, Math.min(4, ratio * ratio));
    }

    /** In proportion to the root of the size that has a power. */
    private double root(double power) {
        return curve != null
                ? curve.root(power)
                : study.plan().errorControl().level().critical() - Normal.critical(power);
    }
}
