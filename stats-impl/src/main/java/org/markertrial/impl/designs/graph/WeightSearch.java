package org.markertrial.impl.designs.graph;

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
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Optimum;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.Assumptions;
import org.markertrial.impl.plan.BandEffects;
import org.markertrial.impl.plan.Coverage;
import org.markertrial.impl.plan.LargeSamplePower;
import org.markertrial.impl.plan.PowerMethods;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.plan.Target;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.theory.LargeSampleTrial;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.OptimumFinding;
import org.markertrial.impl.text.Remark;

/**
 * Finds the initial weights that give a claim the most power, with the transitions as they are (docs/methods-graph.md,
 * "Optimising the weights"). It moves weight between two hypotheses at a time, in ever smaller steps.
 */
final class WeightSearch {
    private static final double[] STEPS = {0.32, 0.16, 0.08, 0.04, 0.02, 0.01};
    private static final int POINTS = 1 << 13;

    /** The rows of a prior that are searched over, and the fewest points for each. */
    private static final int ROWS = 32;

    private static final int FEWEST_POINTS = 1 << 10;

    /** A gain below this could be the integral's own error. */
    private static final double GAIN = 2e-4;

    private final GraphPlan plan;
    private final Prior prior;
    private final List<PlannedTrial> trials;
    private final List<LargeSampleTrial> statistics;
    private final Target goal;
    private final Map<List<Double>, Double> tried = new HashMap<>();

    private WeightSearch(GraphPlan plan, Study study, TrialSize size, Target goal) {
        this.plan = plan;
        this.goal = goal;
        prior = study.thinned(ROWS).prior();
        trials = prior.each(row -> study.under(row).trial(size, true));
        statistics = trials.stream().map(LargeSamplePower::statistics).toList();
    }

    static Optimum optimize(GraphPlan given, Study study, OptimizeOptions options) {
        Require.that(
                options.objective() == OptimizeOptions.Objective.POWER,
                "objective",
                "A graph's weights are optimised for \"power\"; say of what with `claim`.");
        Require.that(
                options.pTreated().equals(Bounds.ALL) && options.pUnguided().equals(Bounds.ALL),
                "p_treated",
                "A graph's weights are optimised, not its allocation, so `p_treated` and `p_unguided` have no use.");

        List<String> claim = options.claim().isEmpty()
                ? deserved(
                        given.family(),
                        new PlannedTrial(given, study.solver(true).typical()))
                : options.claim();
        LargeSamplePower theory = new LargeSamplePower(given, claim);
        Target goal = theory.target();
        GraphPlan quick = given.analyses() == 1 ? given : given.forStart();
        PowerMethods asGiven = new PowerMethods(study, SizeOptions.defaults().withClaim(claim), given.narrative());
        TrialSize size = options.n() != null
                ? TrialSize.of(options.n())
                : asGiven.trial(
                        asGiven.size(options.power(), Execution.standard()).row());
        PlannedTrial trial = study.with(quick).trial(size, true);
        if (!study.uncertain()) {
            theory.requireTrue(trial);
        }
        GraphPlan best = weighted(given, new WeightSearch(quick, study.with(quick), size, goal).search());
        Narrative narrative = best.narrative();
        PowerMethods optimal = new PowerMethods(study.with(best), SizeOptions.defaults(), narrative);
        OperatingCharacteristics before =
                asGiven.power(size, Execution.standard()).chances();
        OperatingCharacteristics after =
                optimal.power(size, Execution.standard()).chances();
        int n = (int) Solve.ceiling(trial.last().n());
        narrative.conclude(new OptimumFinding.BestWeights(
                goal.aim(),
                n,
                options.n() != null,
                options.power(),
                quick.design().test() == given.design().test()));
        if (given.design().endpoints().size() > 1) {
            narrative.say(Remark.SEARCH_ENDPOINTS_INDEPENDENT);
        }
        if (theory.chance(after)
                < theory.chance(before)
                        - 2 * Objects.requireNonNullElse(before.stdError(theory.chance(before)), GAIN)) {
            narrative.warn(Caution.WEIGHTS_NO_BETTER);
        }
        Assumptions.advise(best, trial.last(), size, narrative);
        List<BandCoverage> bands = new Coverage(study.with(best), trial, after).reviewed(narrative);
        optimal.checkLevel(size, Execution.standard());
        double treated = given.design().pTreated();
        List<Optimum.Row> rows = List.of(
                new Optimum.Row("given", null, treated, null, n, theory.chance(before), null),
                new Optimum.Row("optimal", null, treated, null, n, theory.chance(after), null));
        List<Optimum.Weight> weights = new ArrayList<>();
        for (int each = 0; each < given.family().size(); each++) {
            String name = given.family().name(each);
            double start = given.design().weights().get(each);
            weights.add(new Optimum.Weight(
                    name, start, best.design().weights().get(each), before.of(name), after.of(name)));
        }
        return new Optimum(best.design(), narrative.account(), rows, List.of(), weights, bands);
    }

    private static GraphPlan weighted(GraphPlan plan, List<Double> weights) {
        return plan.with(plan.design().withGraph(weights, plan.design().transitions()));
    }

    /** The hypotheses in which every band benefits or, if there are none, those in which some band does. */
    private static List<String> deserved(Family family, PlannedTrial trial) {
        int wholly = 0;
        int partly = 0;
        for (int each = 0; each < family.size(); each++) {
            Cells own = Cells.of(family.bandsOf(each));
            Cells benefiting = new BandEffects(trial, family.comparison(each))
                    .supporting(family.plan().hypotheses().get(each));
            wholly |= own.within(benefiting) ? 1 << each : 0;
            partly |= own.and(benefiting).size() > 0 ? 1 << each : 0;
        }
        return Sets.names(wholly != 0 ? wholly : partly != 0 ? partly : family.all(), family.names());
    }

    private List<Double> search() {
        List<Double> given = plan.design().weights();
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
                    double power = tried.computeIfAbsent(other, this::power);
                    best = power > tried.computeIfAbsent(best, this::power) + GAIN ? other : best;
                }
            }
        }
        return best;
    }

    private static double rounded(double weight) {
        return Math.min(1, Math.rint(weight * 1e12) / 1e12);
    }

    /** Weights under which some hypothesis could never be tested, or could not have its boundaries, have none. */
    private double power(List<Double> weights) {
        try {
            GraphPlan weighted = weighted(plan, weights);
            int points = Math.max(FEWEST_POINTS, POINTS / Integer.highestOneBit(prior.size()));
            return prior.mean(row -> {
                PlannedTrial trial = trials.get(row);
                StoppingBounds bounds =
                        trial.inZ(new StoppingBounds(weighted, trial.bounds().information()));
                return goal.power()
                        .applyAsDouble(statistics
                                .get(row)
                                .sample(bounds, Progress.START, new ScoreTable(plan, trial.analyses()), points));
            });
        } catch (InvalidInputException untestable) {
            return 0;
        }
    }
}
