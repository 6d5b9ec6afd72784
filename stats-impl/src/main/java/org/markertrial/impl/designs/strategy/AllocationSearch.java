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
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.SequentialPower;
import org.markertrial.impl.rule.Setting;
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

    private final StrategySpecification strategy;
    private final TrialModel scenario;
    private final OptimizeOptions options;
    private final Ratios given;
    private final Bounds unguided;
    private final Bounds treated;

    AllocationSearch(StrategySpecification strategy, TrialModel scenario, OptimizeOptions options) {
        this.strategy = strategy;
        this.scenario = scenario;
        this.options = options;
        Require.that(
                strategy.method() instanceof ContrastTest,
                "test",
                "An allocation is optimised for one contrast, which `test` = \"" + Words.label(strategy.test())
                        + "\" is not.");
        given = new Ratios(strategy.settings().pUnguided(), strategy.settings().pTreated());
        boolean between = strategy.test() == TestMethod.BETWEEN_STRATEGY;
        boolean needsGuided = between || strategy.partial() || !strategy.randomized();
        unguided = strategy.stratified()
                ? new Bounds(1, 1)
                : inside("p_unguided", options.pUnguided(), MARGIN, needsGuided ? MARGIN : 0);
        treated = strategy.randomized()
                ? inside("p_treated", options.pTreated(), between ? 0 : MARGIN, between ? 0 : MARGIN)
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

    /** The formulas depend on a randomisation only through its factors, so one that can keep any ratio stands in for blocks. */
    private StrategySpecification strategyAt(Ratios ratios) {
        List<String> by = strategy.settings().randomization().by();
        Randomization free = by.isEmpty() ? Randomization.SIMPLE : new Randomization.Minimization(by, 1);
        return strategy.with(ratios.apply(strategy.settings().withRandomization(free)));
    }

    /** The shares that the design's blocks can keep; none if it has no blocks. */
    private List<Double> blocked() {
        return Blocks.shares(strategy.settings().randomization());
    }

    private Ratios bestInBlocks(ToDoubleFunction<Ratios> merit) {
        List<Double> rates = strategy.randomized() ? blocked() : List.of(given.treated());
        return blocked().stream()
                .flatMap(share -> rates.stream().map(rate -> new Ratios(share, rate)))
                .filter(ratios -> holds(unguided, ratios.unguided()) && holds(treated, ratios.treated()))
                .max(Comparator.comparingDouble(merit))
                .orElseThrow(() -> new InvalidInputException(
                        "size", "No ratio that blocks of this `size` can keep lies within the bounds."));
    }

    private SampleSizeSolver solver(Ratios ratios) {
        return new SampleSizeSolver(Population.of(strategyAt(ratios).allocation(), scenario));
    }

    private ContrastTest test(Ratios ratios) {
        return (ContrastTest) strategyAt(ratios).method();
    }

    private double effectiveDrift(Ratios ratios, double n) {
        return test(ratios).effectiveDrift(solver(ratios).at(n));
    }

    private double power(Ratios ratios, int n) {
        return plan(ratios).power().probabilities(solver(ratios).at(n)).ownTest();
    }

    private StrategyPlan plan(Ratios ratios) {
        return new StrategyPlan(strategyAt(ratios), Setting.of(scenario));
    }

    /** The power that each effective drift gives. With interim looks, the boundaries are those of the ratios as given. */
    private DoubleUnaryOperator powerByDrift(int n) {
        Monitoring monitoring = strategy.settings().monitoring();
        AsymptoticModel model = solver(given).at(n);
        return monitoring == null ? test(given).level::power : new SequentialPower(plan(given), model).powerByDrift();
    }

    private @Nullable Double responders(Ratios ratios, int n) {
        return scenario.endpoint() == Endpoint.BINARY ? n * solver(ratios).at(n).mean(Cells.ALL) : null;
    }

    private Ratios search(ToDoubleFunction<Ratios> merit) {
        if (!blocked().isEmpty()) {
            return bestInBlocks(merit);
        }
        DoubleFunction<Ratios> best = share -> new Ratios(
                share,
                Solve.maximum(
                        rate -> merit.applyAsDouble(new Ratios(share, rate)), treated.low(), treated.high(), STEPS));
        return best.apply(
                Solve.maximum(share -> merit.applyAsDouble(best.apply(share)), unguided.low(), unguided.high(), STEPS));
    }

    private static boolean holds(Bounds bounds, double value) {
        return value >= bounds.low() && value <= bounds.high();
    }

    private Ratios mostPrecise(double n) {
        Double known = strategy.settings().prevalence();
        AsymptoticModel model = solver(given).at(n);
        double prevalence = model.population().testPositive();
        if (strategy.randomized()
                && blocked().isEmpty()
                && test(given).getClass() == InteractionTest.class
                && (known == null || known == prevalence)) {
            Ratios closed = Ratios.optimal(strategy, prevalence, model::mean, model::variance);
            if (holds(unguided, closed.unguided()) && holds(treated, closed.treated())) {
                return closed;
            }
        }
        return search(ratios ->
                Math.abs(Score.checked(test(ratios).drift(solver(ratios).at(n)))));
    }

    /**
     * Responders are linear in the shares of each group that are treated, so for one unguided share the best feasible
     * treated share is an end of the interval that keeps the power.
     */
    private Ratios mostResponders(int n) {
        Ratios mostPowerful = search(ratios -> effectiveDrift(ratios, n));
        CriticalValue level = test(given).level;
        double fixed = level.driftFor(options.power());
        DoubleUnaryOperator power = powerByDrift(n);
        double needed = strategy.settings().monitoring() == null
                ? fixed
                : Solve.firstReach(drift -> power.applyAsDouble(drift) - options.power(), fixed, 100);
        Require.that(
                effectiveDrift(mostPowerful, n) >= needed,
                "n",
                "With `n` = " + n + " no allocation reaches a power of " + Words.percent(options.power())
                        + ": the most is " + Words.percent(power(mostPowerful, n)) + ".");
        if (!blocked().isEmpty()) {
            return bestInBlocks(ratios -> effectiveDrift(ratios, n) >= needed ? gain(ratios, n) : -1);
        }
        DoubleFunction<Ratios> mostPowerfulAt = share -> new Ratios(
                share,
                Solve.maximum(
                        rate -> effectiveDrift(new Ratios(share, rate), n), treated.low(), treated.high(), STEPS));
        DoubleFunction<Ratios> mostRespondersAt = share -> {
            double from = mostPowerfulAt.apply(share).treated();
            DoubleUnaryOperator surplus = rate -> effectiveDrift(new Ratios(share, rate), n) - needed;
            Ratios low = new Ratios(share, edge(surplus, from, treated.low()));
            Ratios high = new Ratios(share, edge(surplus, from, treated.high()));
            return gain(high, n) > gain(low, n) ? high : low;
        };
        DoubleUnaryOperator surplus = share -> effectiveDrift(mostPowerfulAt.apply(share), n) - needed;
        double low = edge(surplus, mostPowerful.unguided(), unguided.low());
        double high = edge(surplus, mostPowerful.unguided(), unguided.high());
        return mostRespondersAt.apply(Solve.maximum(share -> gain(mostRespondersAt.apply(share), n), low, high, STEPS));
    }

    /** The patients with the good outcome. */
    private double gain(Ratios ratios, int n) {
        double responders = Objects.requireNonNull(responders(ratios, n));
        return scenario.benefit() == AnalysisOptions.Benefit.HIGHER ? responders : n - responders;
    }

    /** The farthest point from {@code from} towards {@code to} that still has a surplus. */
    private static double edge(DoubleUnaryOperator surplus, double from, double to) {
        if (surplus.applyAsDouble(to) >= 0) {
            return to;
        }
        return surplus.applyAsDouble(from) <= 0 ? from : Solve.root(surplus, Math.min(from, to), Math.max(from, to));
    }

    private Size.@Nullable Row size(Ratios ratios) {
        try {
            return plan(ratios).power().size(solver(ratios), options.power());
        } catch (InvalidInputException noEffect) {
            return null;
        }
    }

    Optimum optimum(OptimumReview review) {
        Ratios best =
                mostPrecise(options.n() != null ? options.n() : solver(given).typicalSize());
        Size.Row size = size(best);
        if (options.n() == null && size != null) {
            best = mostPrecise(size.nExact());
            size = size(best);
        }
        Integer n = options.n() != null ? options.n() : size == null ? null : Integer.valueOf(size.n());
        boolean forResponders = options.objective() == OptimizeOptions.Objective.RESPONDERS;
        if (forResponders) {
            Require.that(
                    scenario.endpoint() == Endpoint.BINARY,
                    "objective",
                    "`objective` = \"responders\" needs a binary scenario.");
            Require.that(options.n() != null, "n", "`objective` = \"responders\" needs `n`, the trial's size.");
            best = mostResponders(Objects.requireNonNull(n));
        }

        StrategyPlan plan = StrategyPlan.of(strategy.with(best.apply(strategy.settings())), Setting.of(scenario));
        Narrative narrative = plan.narrative();
        narrative.conclude(new OptimumFinding.BestRatios(
                forResponders, scenario.benefit() == AnalysisOptions.Benefit.HIGHER, options.power()));
        narrative.say(n == null ? Remark.NO_EFFECT_TO_DETECT : new OptimumFinding.Columns(options.power(), n));
        if (!blocked().isEmpty()) {
            narrative.say(Remark.RATIOS_KEPT_BY_BLOCKS);
        }
        if (strategy.stratified() && !options.pUnguided().equals(Bounds.ALL)) {
            narrative.say(Remark.UNGUIDED_BOUNDS_UNUSED);
        }
        if (!strategy.randomized() && !options.pTreated().equals(Bounds.ALL)) {
            narrative.say(Remark.TREATED_BOUNDS_UNUSED);
        }
        plan.power().advise(solver(best).at(n == null ? solver(best).typicalSize() : n), narrative);
        List<BandCoverage> bands = n == null ? List.of() : review.of(plan, n, narrative);
        return new Optimum(
                plan.design(),
                narrative.account(),
                List.of(row("given", given, n), row("optimal", best, n)),
                n == null ? List.of() : surface(n),
                List.of(),
                bands);
    }

    private Optimum.Row row(String name, Ratios ratios, @Nullable Integer n) {
        Size.Row size = size(ratios);
        return new Optimum.Row(
                name,
                strategy.stratified() ? null : ratios.unguided(),
                strategy.randomized() ? ratios.treated() : null,
                size == null ? null : size.nExact(),
                n,
                n == null ? null : power(ratios, n),
                n == null ? null : responders(ratios, n));
    }

    private List<Optimum.Point> surface(int n) {
        List<Optimum.Point> points = new ArrayList<>();
        DoubleUnaryOperator power = powerByDrift(n);
        for (int i = strategy.stratified() ? SURFACE : 1; i <= SURFACE; i++) {
            for (int j = strategy.randomized() ? 1 : SURFACE - 1; j < SURFACE; j++) {
                Ratios ratios = new Ratios(
                        Math.min(i / (double) SURFACE, 1 - (strategy.stratified() ? 0 : MARGIN)), j / (double) SURFACE);
                points.add(new Optimum.Point(
                        strategy.stratified() ? null : ratios.unguided(),
                        strategy.randomized() ? ratios.treated() : null,
                        power.applyAsDouble(effectiveDrift(ratios, n)),
                        null));
            }
        }
        return points;
    }
}
