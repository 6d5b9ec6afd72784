package org.markertrial.impl.graph.planning;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Size;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.planning.SizeRows;
import org.markertrial.impl.planning.SizeSearch;
import org.markertrial.impl.planning.Verbs;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.simulation.Rejections;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Narrative;

/** Finds a graph's chances and sizes by the method that was asked for, and checks them (docs/methods-graph.md, "Power and size"). */
record GraphMethods(GraphPreset preset, SizeOptions options, Narrative narrative) {
    /** Two powers this near are the same: it is a little over one point of the large-sample integral. */
    private static final double RESOLUTION = 5e-5;

    /** The default method simulates no more patients than this at one size. */
    private static final double MOST_PATIENTS = 2e9;

    private static final int CHECKING_TRIALS = 4000;

    /** A size, with what a trial of that size shows. */
    record Sized(Size.Row row, TrialSize size, Chances chances) {}

    private SizeOptions.Method method(double n) {
        if (options.method() != SizeOptions.Method.AUTO) {
            return options.method();
        }
        if (n * options.trials() <= MOST_PATIENTS) {
            return SizeOptions.Method.SIMULATION;
        }
        narrative.say(
                "So large a trial is not simulated by default, so its figures come from the moments of its statistics.");
        return SizeOptions.Method.MOMENTS;
    }

    private boolean byMoments() {
        return options.method() != SizeOptions.Method.FORMULA;
    }

    Chances chances(TrialSize size, Execution execution) {
        return chances(size, Goal.each(preset.family()), execution);
    }

    /** A large-sample chance is checked for these goals. */
    private Chances chances(TrialSize size, List<Goal> goals, Execution execution) {
        PlannedTrial trial = preset.trial(size, byMoments());
        SizeOptions.Method method = method(trial.last().n());
        if (method != SizeOptions.Method.SIMULATION) {
            return checked(
                    new Chances(trial, new LargeSamplePower(trial).rejections(), method), goals, size, execution);
        }
        narrative.say(
                "The chances come from " + options.trials() + " simulated trials, with seed " + options.seed() + ".");
        SimulatedPower simulated = preset.simulate(size, options.trials(), options.seed(), execution);
        simulated.warnOfFailures(narrative);
        return new Chances(trial, simulated.rejections(), method);
    }

    /** Warns if a short simulation puts any goal's chance clearly elsewhere, and quotes the worst. */
    private Chances checked(Chances stated, List<Goal> goals, TrialSize size, Execution execution) {
        Family family = preset.family();
        if (family.pooled()) {
            narrative.say("The large-sample chances are those of tests that are stratified by band.");
        }
        if (family.tested().count() > 1) {
            narrative.say("The large-sample chances take the endpoints to be independent.");
        }
        long trials = (long) Math.min(
                CHECKING_TRIALS, MOST_PATIENTS / 20 / stated.trial().last().n());
        if (trials < 100) {
            narrative.warn(
                    Notice.Code.ROUGH_FORMULA,
                    "The trial is too large for its large-sample chances to be checked by simulation.");
            return stated;
        }
        Rejections truth = preset.simulate(size, trials, 1, execution).rejections();
        goals.stream()
                .filter(goal -> Math.abs(goal.chance(truth) - goal.chance(stated.rejections()))
                        > Verbs.TOLERATED + 2 * MonteCarlo.stdError(goal.chance(stated.rejections()), trials))
                .max(Comparator.comparingDouble(
                        goal -> Math.abs(goal.chance(truth) - goal.chance(stated.rejections()))))
                .ifPresent(goal -> narrative.warn(
                        Notice.Code.ROUGH_FORMULA,
                        "The large-sample chance to reject " + goal.words() + " is "
                                + Words.percent(goal.chance(stated.rejections())) + ", but " + trials
                                + " simulated trials give " + Words.percent(goal.chance(truth))
                                + ". Use `method` = \"simulation\"."));
        return stated;
    }

    /** The large-sample size, in patients or events as the solver has it. */
    private double solve(GraphPreset graph, Goal goal, double power) {
        SampleSizeSolver solver = graph.solver(byMoments());
        Level.requirePower(power, graph.design().alpha());
        goal.requireTrue(graph.trial(solver.typical()));
        return solver.solve(
                model -> goal.chance(new LargeSamplePower(graph.trial(model)).rejections()),
                power,
                RESOLUTION,
                most -> "No size gives a power of " + Words.percent(power) + " to reject " + goal.words()
                        + ": it reaches "
                        + Words.percent(most)
                        + " at most. A guard on a band without benefit, or a true null hypothesis before it in the graph, holds a claim back however large the trial.");
    }

    Sized size(Goal goal, double power, Execution execution) {
        SampleSizeSolver solver = preset.solver(byMoments());
        // A search by simulation needs only a start, and Bonferroni's boundaries are far quicker.
        boolean exact =
                options.method() == SizeOptions.Method.FORMULA || options.method() == SizeOptions.Method.MOMENTS;
        double start =
                solve(exact ? preset : preset.with(preset.design().withTest(GraphDesign.Test.BONFERRONI)), goal, power);
        if (method(solver.at(start).n()) != SizeOptions.Method.SIMULATION) {
            double found = exact ? start : solve(preset, goal, power);
            TrialSize size = solver.trial((int) Math.max(2, Solve.ceiling(found)));
            Chances chances = new GraphMethods(preset, options.withMethod(solver.method()), narrative)
                    .chances(
                            size,
                            Stream.concat(Stream.of(goal), Goal.each(preset.family()).stream())
                                    .toList(),
                            execution);
            Size.Row row = solver.row(
                    goal.claim(), power, found, Solve.ceiling(found), model -> goal.chance(chances.rejections()));
            return new Sized(SizeRows.named(row, goal.name()), size, chances);
        }
        SizeSearch search = new SizeSearch(
                preset,
                solver,
                options,
                Normal.critical(preset.design().alpha()),
                trials -> goal.chance(trials.rejections()),
                narrative);
        SizeSearch.Found found = search.find(power, start, 4 * MonteCarlo.stdError(power, options.trials()), execution);
        Rejections rejections = found.trials().rejections();
        TrialSize size = solver.trial(found.size());
        return new Sized(
                SizeRows.named(search.row(found, goal.claim(), power, goal.chance(rejections)), goal.name()),
                size,
                new Chances(preset.trial(size, true), rejections, SizeOptions.Method.SIMULATION));
    }
}
