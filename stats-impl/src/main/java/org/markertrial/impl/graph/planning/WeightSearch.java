package org.markertrial.impl.graph.planning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.markertrial.api.Bounds;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Optimum;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.trial.Narrative;

/**
 * Finds the initial weights that give a claim the most power, with the transitions as they are (docs/methods-graph.md,
 * "Optimising the weights"). It moves weight between two hypotheses at a time, in ever smaller steps.
 */
final class WeightSearch {
    private static final double[] STEPS = {0.32, 0.16, 0.08, 0.04, 0.02, 0.01};
    private static final int POINTS = 1 << 13;

    /** A gain below this could be the integral's own error. */
    private static final double GAIN = 2e-4;

    private final GraphPreset preset;
    private final PlannedTrial trial;
    private final LargeSamplePower model;
    private final Goal goal;
    private final Map<List<Double>, Double> tried = new HashMap<>();

    private WeightSearch(GraphPreset preset, PlannedTrial trial, Goal goal) {
        this.preset = preset;
        this.trial = trial;
        this.goal = goal;
        model = new LargeSamplePower(trial);
    }

    static Optimum optimize(GraphPreset preset, OptimizeOptions options) {
        Require.that(
                options.objective() == OptimizeOptions.Objective.POWER,
                "objective",
                "A graph's weights are optimised for \"power\"; say of what with `claim`.");
        Require.that(
                options.pTreated().equals(Bounds.ALL) && options.pUnguided().equals(Bounds.ALL),
                "p_treated",
                "A graph's weights are optimised, not its allocation, so `p_treated` and `p_unguided` have no use.");
        Narrative notes = preset.words().description().narrative();
        SampleSizeSolver solver = preset.solver(true);
        Goal goal = Goal.of(preset.family(), options.claim(), () -> deserved(preset.trial(solver.typical())));
        GraphPreset quick = preset.family().analyses() == 1
                ? preset
                : preset.with(preset.design().withTest(GraphDesign.Test.BONFERRONI));
        TrialSize size = options.n() != null
                ? TrialSize.of(options.n())
                : new GraphMethods(preset, SizeOptions.defaults(), notes)
                        .size(goal, options.power(), Execution.standard())
                        .size();
        PlannedTrial trial = quick.trial(size, true);
        goal.requireTrue(trial);
        GraphPreset best = preset.with(preset.design()
                .withGraph(
                        new WeightSearch(quick, trial, goal).search(),
                        preset.design().transitions()));
        Narrative narrative = best.words().narrative();
        Chances before = new GraphMethods(preset, SizeOptions.defaults(), notes).chances(size, Execution.standard());
        Chances after = new GraphMethods(best, SizeOptions.defaults(), narrative).chances(size, Execution.standard());
        int n = (int) Solve.ceiling(trial.last().n());
        narrative.conclude("The weights maximise the large-sample chance to reject " + goal.words() + " with "
                + Words.count(n, "patient")
                + (options.n() != null
                        ? ""
                        : ", which the given weights need for a power of about " + Words.percent(options.power()))
                + ". The transitions are kept."
                + (quick == preset || preset.design().test() == GraphDesign.Test.BONFERRONI
                        ? ""
                        : " The search used Bonferroni's boundaries."));
        if (preset.family().tested().count() > 1) {
            narrative.say(
                    "The search takes the endpoints to be independent. The powers in the tables allow for their correlation.");
        }
        if (goal.chance(after.rejections())
                < goal.chance(before.rejections())
                        - 2 * Objects.requireNonNullElse(before.stdError(goal.chance(before.rejections())), GAIN)) {
            narrative.warn(
                    Notice.Code.ROUGH_FORMULA,
                    "In simulated trials these weights give less power than the ones that were given, so the large-sample search misleads here. Keep the given ones.");
        }
        new PlanWords(best, after.trial()).advise(size, narrative);
        after.warn(narrative);
        GraphLevel.check(after.trial(), narrative);
        return new Optimum(
                best.design(),
                narrative.account(),
                List.of(row("given", n, goal, before), row("optimal", n, goal, after)),
                List.of(),
                best.family()
                        .hypotheses()
                        .mapToObj(each -> new Optimum.Weight(
                                best.family().name(each),
                                preset.design().weights().get(each),
                                best.design().weights().get(each),
                                before.rejections().rejected(each),
                                after.rejections().rejected(each)))
                        .toList(),
                after.bands(null));
    }

    private static Optimum.Row row(String label, int n, Goal goal, Chances chances) {
        return new Optimum.Row(
                label,
                null,
                chances.trial().family().design().pTreated(),
                null,
                n,
                goal.chance(chances.rejections()),
                null);
    }

    /** The hypotheses in which every band benefits or, if there are none, those in which some band does. */
    private static int deserved(PlannedTrial trial) {
        Family family = trial.family();
        int[] benefiting = family.hypotheses()
                .map(each -> new BandEffects(trial, family.endpoint(each)).benefiting() & family.population(each))
                .toArray();
        int wholly = Sets.of(family.hypotheses().filter(each -> benefiting[each] == family.population(each)));
        int partly = Sets.of(family.hypotheses().filter(each -> benefiting[each] != 0));
        return wholly != 0 ? wholly : partly != 0 ? partly : family.all();
    }

    private List<Double> search() {
        List<Double> given = preset.design().weights();
        double total = given.stream().mapToDouble(Double::doubleValue).sum();
        List<Double> best = given.stream().map(weight -> weight / total).toList();
        for (double step : STEPS) {
            for (List<Double> better = improved(best, step); !better.equals(best); better = improved(best, step)) {
                best = better;
            }
        }
        return best;
    }

    private List<Double> improved(List<Double> start, double step) {
        List<Double> best = start;
        for (int from = 0; from < start.size(); from++) {
            for (int to = 0; to < start.size(); to++) {
                double moved = Math.min(step, best.get(from));
                if (to != from && moved > 0) {
                    List<Double> other = new ArrayList<>(best);
                    other.set(from, rounded(best.get(from) - moved));
                    other.set(to, rounded(best.get(to) + moved));
                    best = power(other) > power(best) + GAIN ? other : best;
                }
            }
        }
        return best;
    }

    private static double rounded(double weight) {
        return Math.min(1, Math.rint(weight * 1e12) / 1e12);
    }

    /** Weights under which some hypothesis could never be tested have none. */
    private double power(List<Double> weights) {
        return tried.computeIfAbsent(weights, key -> {
            GraphDesign design;
            try {
                design = preset.design().withGraph(key, preset.design().transitions());
            } catch (InvalidInputException untestable) {
                return 0.0;
            }
            Family family =
                    new Family(design, trial.family().bands(), trial.family().endpoints(), "the scenario's");
            return goal.chance(model.rejections(new GraphProcedure(trial, family), POINTS));
        });
    }
}
