package org.markertrial.impl.designs.strategy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Bounds;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.SequentialPower;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.OptimumFinding;
import org.markertrial.impl.text.Remark;

/** Finds the ratios that give the most power, or the most responders that keep a stated power. */
final class AllocationSearch {
    /** Numerical searches stay this far from 0 and 1, where a cell empties. */
    private static final double MARGIN = 0.001;

    private static final int STEPS = 16;
    private static final int SURFACE = 20;
    private static final int ROWS = 32;

    private final StrategyPlan plan;
    private final OptimumReview review;

    /** The scenario, or some rows that stand for a prior. */
    private final Prior searched;

    private final OptimizeOptions options;
    private final Ratios given;
    private final Bounds unguided;
    private final Bounds treated;

    /** The shares that the design's blocks can keep; none if it has no blocks. */
    private final List<Double> blocked;

    /** The formulas depend on a randomisation only through its factors, so one that can keep any ratio stands in for blocks. */
    private final StrategyDesign unblocked;

    AllocationSearch(StrategyPlan plan, OptimumReview review, OptimizeOptions options) {
        this.plan = plan;
        this.review = review;
        searched = review.given().thinned(ROWS).prior();
        this.options = options;
        Require.that(
                plan.statistic() instanceof ContrastTest,
                "test",
                "An allocation is optimised for one contrast, which `test` = \"" + Words.label(plan.test())
                        + "\" is not.");
        given = new Ratios(plan.settings.pUnguided(), plan.settings.pTreated());
        blocked = Blocks.shares(plan.settings.randomization());
        List<String> by = plan.settings.randomization().by();
        Randomization free = by.isEmpty() ? Randomization.SIMPLE : new Randomization.Minimization(by, 1);
        unblocked = plan.settings.withRandomization(free);
        double leastGuided = plan.between() || plan.partial() || !plan.randomized() ? MARGIN : 0;
        double leastArm = plan.between() ? 0 : MARGIN;
        unguided = plan.stratified ? new Bounds(1, 1) : inside("p_unguided", options.pUnguided(), MARGIN, leastGuided);
        treated = plan.randomized()
                ? inside("p_treated", options.pTreated(), leastArm, leastArm)
                : new Bounds(given.treated(), given.treated());
    }

    private static Bounds inside(String argument, Bounds bounds, double below, double above) {
        Bounds inside = new Bounds(Math.max(bounds.low(), below), Math.min(bounds.high(), 1 - above));
        Require.that(
                inside.low() <= inside.high(),
                argument,
                "The bounds on `" + argument + "` leave a cell of the test empty.");
        return inside;
    }

    /** The design at some ratios. */
    private record Candidate(StrategyPlan plan, SampleSizeSolver solver, Study study, Prior searched) {
        private double mean(double n, ToDoubleFunction<AsymptoticModel> figure) {
            return study.uncertain()
                    ? searched.mean(row -> figure.applyAsDouble(new SampleSizeSolver(
                                    plan.population(searched.rows().get(row).scenario()))
                            .at(n)))
                    : figure.applyAsDouble(solver.at(n));
        }

        double drift(double n) {
            return study.uncertain() ? effectiveDrift(n) : ((ContrastTest) plan.statistic()).drift(solver.at(n));
        }

        /** Under a prior, the one whose power is the assurance. */
        double effectiveDrift(double n) {
            ToDoubleFunction<AsymptoticModel> drift = model -> new StrategyPower(plan).effectiveDrift(0, model);
            double critical = plan.level.critical();
            return study.uncertain()
                    ? critical
                            + Normal.critical(Math.max(
                                    1e-300, mean(n, model -> Normal.above(drift.applyAsDouble(model) - critical))))
                    : mean(n, drift);
        }

        double power(int n) {
            return study.theory(List.of()).probabilities(solver.at(n)).ownTest();
        }

        double responders(int n) {
            return n * mean(n, model -> model.mean(Cells.ALL));
        }

        Size.@Nullable Row size(double power) {
            try {
                return study.theory(List.of()).size(solver, power);
            } catch (InvalidInputException noEffect) {
                return null;
            }
        }
    }

    private Candidate at(Ratios ratios) {
        StrategyPlan other = plan.withSettings(ratios.apply(unblocked));
        return new Candidate(
                other,
                new SampleSizeSolver(other.population(review.scenario())),
                review.given().with(other),
                searched);
    }

    /** The power that each effective drift gives. With interim looks, the boundaries are those of the ratios as given. */
    private DoubleUnaryOperator powerByDrift(int n) {
        Candidate own = at(given);
        AsymptoticModel model = own.solver.at(n);
        return own.plan.analyses() == 1 ? plan.level::power : new SequentialPower(own.plan, model).powerByDrift();
    }

    private boolean allowed(Ratios ratios) {
        return holds(unguided, ratios.unguided()) && holds(treated, ratios.treated());
    }

    private static boolean holds(Bounds bounds, double value) {
        return value >= bounds.low() && value <= bounds.high();
    }

    /** The best ratios that have one unguided share. */
    private Ratios best(double share, ToDoubleFunction<Ratios> merit) {
        DoubleUnaryOperator byRate = rate -> merit.applyAsDouble(new Ratios(share, rate));
        return new Ratios(share, Solve.maximum(byRate, treated.low(), treated.high(), STEPS));
    }

    private Ratios best(ToDoubleFunction<Ratios> merit) {
        if (blocked.isEmpty()) {
            DoubleUnaryOperator byShare = share -> merit.applyAsDouble(best(share, merit));
            return best(Solve.maximum(byShare, unguided.low(), unguided.high(), STEPS), merit);
        }
        List<Double> rates = plan.randomized() ? blocked : List.of(given.treated());
        return blocked.stream()
                .flatMap(share -> rates.stream().map(rate -> new Ratios(share, rate)))
                .filter(this::allowed)
                .max(Comparator.comparingDouble(merit))
                .orElseThrow(() -> new InvalidInputException(
                        "size", "No ratio that blocks of this `size` can keep lies within the bounds."));
    }

    private Ratios mostPrecise(double n) {
        Double known = plan.settings.prevalence();
        AsymptoticModel model = at(given).solver.at(n);
        double prevalence = model.population().testPositive();
        if (plan.randomized()
                && plan.interaction()
                && blocked.isEmpty()
                && searched.size() == 1
                && (known == null || known == prevalence)) {
            Ratios closed = Ratios.optimal(plan, prevalence, model::mean, model::variance);
            if (allowed(closed)) {
                return closed;
            }
        }
        return best(ratios -> Math.abs(Score.checked(at(ratios).drift(n))));
    }

    /**
     * Responders are linear in the shares of each group that are treated, so for one unguided share the best feasible
     * treated share is an end of the interval that keeps the power.
     */
    private Ratios mostResponders(int n) {
        ToDoubleFunction<Ratios> drift = ratios -> at(ratios).effectiveDrift(n);
        Ratios mostPowerful = best(drift);
        double fixed = plan.level.driftFor(options.power());
        DoubleUnaryOperator power = powerByDrift(n);
        double needed = plan.settings.monitoring() == null
                ? fixed
                : Solve.firstReach(mean -> power.applyAsDouble(mean) - options.power(), fixed, 100);
        Require.that(
                drift.applyAsDouble(mostPowerful) >= needed,
                "n",
                "With `n` = " + n + " no allocation reaches a power of " + Words.percent(options.power())
                        + ": the most is " + Words.percent(at(mostPowerful).power(n)) + ".");
        if (!blocked.isEmpty()) {
            return best(ratios -> drift.applyAsDouble(ratios) >= needed ? gain(ratios, n) : -1);
        }
        DoubleFunction<Ratios> mostRespondersAt = share -> {
            double from = best(share, drift).treated();
            DoubleUnaryOperator surplus = rate -> drift.applyAsDouble(new Ratios(share, rate)) - needed;
            Ratios low = new Ratios(share, edge(surplus, from, treated.low()));
            Ratios high = new Ratios(share, edge(surplus, from, treated.high()));
            return gain(high, n) > gain(low, n) ? high : low;
        };
        DoubleUnaryOperator surplus = share -> drift.applyAsDouble(best(share, drift)) - needed;
        double low = edge(surplus, mostPowerful.unguided(), unguided.low());
        double high = edge(surplus, mostPowerful.unguided(), unguided.high());
        return mostRespondersAt.apply(Solve.maximum(share -> gain(mostRespondersAt.apply(share), n), low, high, STEPS));
    }

    private boolean higherIsBetter() {
        return review.scenario().benefit() == AnalysisOptions.Benefit.HIGHER;
    }

    /** The patients with the good outcome. */
    private double gain(Ratios ratios, int n) {
        double responders = at(ratios).responders(n);
        return higherIsBetter() ? responders : n - responders;
    }

    /** The farthest point from {@code from} towards {@code to} that still has a surplus. */
    private static double edge(DoubleUnaryOperator surplus, double from, double to) {
        if (surplus.applyAsDouble(to) >= 0) {
            return to;
        }
        return surplus.applyAsDouble(from) <= 0 ? from : Solve.root(surplus, Math.min(from, to), Math.max(from, to));
    }

    Optimum optimum() {
        Integer n = options.n();
        Ratios best = mostPrecise(n != null ? n : at(given).solver.typicalSize());
        Size.Row size = n != null ? null : at(best).size(options.power());
        if (size != null) {
            best = mostPrecise(size.nExact());
            size = at(best).size(options.power());
            n = size == null ? null : size.n();
        }
        boolean forResponders = options.objective() == OptimizeOptions.Objective.RESPONDERS;
        if (forResponders) {
            Require.that(
                    plan.endpoint() == Endpoint.BINARY,
                    "objective",
                    "`objective` = \"responders\" needs a binary scenario.");
            Require.that(options.n() != null, "n", "`objective` = \"responders\" needs `n`, the trial's size.");
            best = mostResponders(Objects.requireNonNull(n));
        }

        StrategyPlan optimal = plan.withSettings(best.apply(plan.settings)).resolved();
        Narrative narrative = optimal.narrative();
        narrative.conclude(new OptimumFinding.BestRatios(forResponders, higherIsBetter(), options.power()));
        narrative.say(n == null ? Remark.NO_EFFECT_TO_DETECT : new OptimumFinding.Columns(options.power(), n));
        if (!blocked.isEmpty()) {
            narrative.say(Remark.RATIOS_KEPT_BY_BLOCKS);
        }
        if (plan.stratified && !options.pUnguided().equals(Bounds.ALL)) {
            narrative.say(Remark.UNGUIDED_BOUNDS_UNUSED);
        }
        if (!plan.randomized() && !options.pTreated().equals(Bounds.ALL)) {
            narrative.say(Remark.TREATED_BOUNDS_UNUSED);
        }
        SampleSizeSolver solver = at(best).solver;
        optimal.power().advise(n == null ? solver.typical() : solver.at(n), narrative);
        List<BandCoverage> bands = n == null ? List.of() : review.of(optimal, n, narrative);
        List<Optimum.Row> rows = List.of(row("given", given, n), row("optimal", best, n));
        return new Optimum(
                optimal.design(), narrative.account(), rows, n == null ? List.of() : surface(n), List.of(), bands);
    }

    private Optimum.Row row(String name, Ratios ratios, @Nullable Integer n) {
        Candidate own = at(ratios);
        Size.Row size = own.size(options.power());
        return new Optimum.Row(
                name,
                plan.stratified ? null : ratios.unguided(),
                plan.randomized() ? ratios.treated() : null,
                size == null ? null : size.nExact(),
                n,
                n == null ? null : own.power(n),
                n == null || plan.endpoint() != Endpoint.BINARY ? null : own.responders(n));
    }

    private List<Optimum.Point> surface(int n) {
        List<Optimum.Point> points = new ArrayList<>();
        DoubleUnaryOperator power = powerByDrift(n);
        for (int i = plan.stratified ? SURFACE : 1; i <= SURFACE; i++) {
            double share = plan.stratified ? 1 : Math.min(i / (double) SURFACE, 1 - MARGIN);
            for (int j = plan.randomized() ? 1 : SURFACE - 1; j < SURFACE; j++) {
                double rate = j / (double) SURFACE;
                points.add(new Optimum.Point(
                        plan.stratified ? null : share,
                        plan.randomized() ? rate : null,
                        power.applyAsDouble(at(new Ratios(share, rate)).effectiveDrift(n)),
                        null));
            }
        }
        return points;
    }
}
