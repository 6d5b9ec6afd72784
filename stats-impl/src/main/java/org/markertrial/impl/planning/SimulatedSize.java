package org.markertrial.impl.planning;

import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.registry.Schemes;
import org.markertrial.impl.scheme.Forecast;
import org.markertrial.impl.scheme.Scheme;
import org.markertrial.impl.simulation.Simulations;
import org.markertrial.impl.trial.Narrative;

/**
 * Finds a size by simulation (docs/methods-threshold.md, "Size"). Power is taken to be Φ(b√n − c) near the target, so
 * each simulation points to the next size, and the error of one carries over to the size.
 */
record SimulatedSize(Scheme scheme, Forecast forecast, SizeOptions options, Narrative narrative) {
    private static final int PILOTS = 3;
    private static final double Z_95 = Normal.critical(0.025);

    /** A threshold design with as few permutations as keep its power, since each simulated trial makes them all. */
    static Scheme lightened(Scheme scheme, Narrative narrative) {
        if (!(scheme.design() instanceof ThresholdDesign design)
                || design.procedure() == ThresholdDesign.Procedure.BROAD) {
            return scheme;
        }
        double level = design.alpha() - (design.procedure() == ThresholdDesign.Procedure.A ? design.alphaOverall() : 0);
        long permutations = Math.round(25 / level) - 1;
        if (permutations >= design.resampling().permutations()) {
            return scheme;
        }
        narrative.say("Simulated trials of procedure " + Words.label(design.procedure()) + " use " + permutations
                + " permutations, which costs a little power.");
        return Schemes.of(
                design.withResampling(design.resampling().withPermutations((int) permutations)), Endpoint.SURVIVAL);
    }

    Size.Row find(double power, Execution execution) {
        Scheme light = lightened(scheme, narrative);
        narrative.say(
                "The size was found by simulating " + options.trials() + " trials with seed " + options.seed()
                        + "; `n_low` and `n_high` are its 95% Monte Carlo interval, and `power` comes from as many further trials.");
        int steps = PILOTS + 10;
        double n = scheme.size(forecast, power).nExact();
        for (int pilot = 0; pilot < PILOTS; pilot++) {
            int trials = Math.max(50, options.trials() / 5);
            n = project(
                    whole(n),
                    simulate(light, whole(n), trials, 2 + pilot, execution.step(pilot, steps)),
                    trials,
                    power);
        }
        int tried = whole(n);
        double seen = simulate(
                light,
                tried,
                options.trials(),
                1,
                execution.withProgress(done -> execution.progress().accept((PILOTS + 5 * done) / steps)));
        double error = Z_95 * Simulations.stdError(shrunk(seen, options.trials()), options.trials());
        double exact = project(tried, seen, options.trials(), power);
        narrative.show("size tried, its simulated power", tried, seen);
        double confirmed = simulate(
                light,
                whole(exact),
                options.trials(),
                0,
                execution.withProgress(done -> execution.progress().accept((PILOTS + 5 + 5 * done) / steps)));
        Require.that(
                Math.abs(confirmed - power) <= 0.03 + 6 * Simulations.stdError(power, options.trials()),
                "power",
                "No size was found for a power of " + Words.percent(power) + ": the search ended at " + whole(exact)
                        + " patients, where simulation gives " + Words.percent(confirmed)
                        + ". Simulate the design to see why.");
        Size.Row row = forecast.row(scheme.primary(), power, exact, whole(exact), outlook -> confirmed);
        return new Size.Row(
                row.claim(),
                power,
                row.n(),
                exact,
                row.nPositive(),
                row.events(),
                row.eventsExact(),
                row.eventsPositive(),
                row.screened(),
                row.duration(),
                confirmed,
                whole(project(tried, seen + error, options.trials(), power)),
                whole(project(tried, seen - error, options.trials(), power)));
    }

    private static int whole(double n) {
        return (int) Math.max(8, Solve.ceiling(n));
    }

    private double simulate(Scheme simulated, int n, int trials, int stream, Execution execution) {
        return Simulations.shares(
                        simulated,
                        forecast.population().scenario(),
                        TrialSize.of(n),
                        trials,
                        options.seed() + stream,
                        execution)
                .applyAsDouble(scheme.primary());
    }

    private static double shrunk(double share, int trials) {
        return Math.max(0.5 / trials, Math.min(1 - 0.5 / trials, share));
    }

    /** The size for the target, given the power seen at another; at most a fourfold change. */
    private double project(int n, double seen, int trials, double target) {
        double critical =
                Normal.critical(scheme.design().alpha() / (scheme.design() instanceof SubgroupDesign ? 1 : 2));
        double ratio =
                (critical - Normal.critical(target)) / Math.max(1e-9, critical - Normal.critical(shrunk(seen, trials)));
        return n * Math.max(0.25, Math.min(4, ratio * ratio));
    }
}
