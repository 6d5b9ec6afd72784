package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.plan.SequentialPower;
import org.markertrial.impl.plan.StatedPower;
import org.markertrial.impl.plan.Target;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/** The large-sample power and size of a strategy or stratified design. */
final class StrategyPower implements PowerModel {
    private final StrategyPlan plan;
    private final StrategySpecification strategy;
    private final StrategyTest test;
    private final String claim;

    StrategyPower(StrategyPlan plan) {
        this.plan = plan;
        strategy = plan.strategy();
        test = plan.test();
        claim = plan.hypotheses().get(0).id();
    }

    @Override
    public Optional<String> adaptation() {
        return strategy.settings().firstStage() > 0
                ? Optional.of("the new ratios of the second stage")
                : Optional.empty();
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        test.advise(model, narrative);
        Double known = strategy.settings().prevalence();
        double seen = model.population().testPositive();
        if (known != null && Math.abs(known - seen) > 1e-9) {
            narrative.warn(new PlanWarning.PrevalenceMismatch(known, seen));
        }
    }

    @Override
    public void qualifyFormulas(Narrative narrative) {
        if (hasQuotas()) {
            narrative.warn(Caution.GROUP_QUOTAS);
        }
    }

    @Override
    public OperatingCharacteristics probabilities(AsymptoticModel model) {
        if (plan.analyses() > 1) {
            return new SequentialPower(plan, model).chances();
        }
        double first = test.power(model, 0);
        if (!hasQuotas()) {
            return OperatingCharacteristics.of(plan, 1 - first, first);
        }
        double second = test.power(model, 1);
        return OperatingCharacteristics.of(
                plan, (1 - first) * (1 - second), first * (1 - second), (1 - first) * second, first * second);
    }

    /** The size, not rounded, at which one hypothesis has a power. */
    private double solve(SampleSizeSolver solver, int hypothesis, double power) {
        return plan.analyses() > 1
                ? SequentialPower.solve(plan, hypothesis, solver, power)
                : test.solve(solver, plan.hypotheses().get(hypothesis), power);
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        if (hasQuotas()) {
            return quotas(solver, power);
        }
        test.requireEffect(solver.typical());
        double exact = solve(solver, 0, power);
        return solver.row(
                claim,
                power,
                exact,
                test.round(exact),
                model -> probabilities(model).of(claim));
    }

    /** Each group has a quota; screening goes on until the slower one is filled. */
    private Size.Row quotas(SampleSizeSolver solver, double power) {
        solver.requireFreePatients("A per-group size gives each marker group its own number of patients");
        test.requireEffect(solver.typical());
        AsymptoticModel positive = solver.at(solve(solver, 0, power));
        AsymptoticModel negative = solver.at(solve(solver, 1, power));
        double exact = positive.patients(Cells.POSITIVE) + negative.patients(Cells.NEGATIVE);
        Double positiveEvents = positive.events(Cells.POSITIVE);
        Double events = positiveEvents == null
                ? null
                : positiveEvents + Objects.requireNonNull(negative.events(Cells.NEGATIVE));
        AsymptoticModel slower = positive.n() > negative.n() ? positive : negative;
        return new Size.Row(
                claim,
                power,
                (int) Solve.ceiling(exact),
                exact,
                (int) Solve.ceiling(positive.patients(Cells.POSITIVE)),
                events == null ? null : (int) Solve.ceiling(events),
                events,
                positiveEvents == null ? null : (int) Solve.ceiling(positiveEvents),
                Solve.ceiling(slower.n() / solver.population().enrolled()),
                slower.duration(),
                Math.min(
                        probabilities(positive).of(Claims.POSITIVE),
                        probabilities(negative).of(Claims.NEGATIVE)),
                null,
                null,
                solver.method(),
                null,
                null,
                null,
                null);
    }

    @Override
    public boolean hasQuotas() {
        return test instanceof PerGroupTest;
    }

    /** A simulated trial enrols the groups as they come, so with a test of each it must be large enough for the weaker. */
    @Override
    public Target target() {
        ToDoubleFunction<OperatingCharacteristics> weaker =
                chances -> Math.min(chances.of(Claims.POSITIVE), chances.of(Claims.NEGATIVE));
        return hasQuotas()
                ? new Target(
                        claim,
                        "each marker group's own test",
                        "to detect the effect in each marker group",
                        weaker,
                        weaker)
                : Target.of(claim, "the " + test.name() + " test", Target.aim(claim, true));
    }

    /** Each quota is checked in the trial that is expected to fill it. */
    @Override
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        return !hasQuotas()
                ? PowerModel.super.statedPowers(solver, row)
                : Band.KNOWN.stream()
                        .map(group -> {
                            int n = (int) Math.max(2, Math.round(solve(solver, group.index(), row.targetPower())));
                            return new StatedPower(
                                    TrialSize.of(n),
                                    Words.count(n, "patient") + " enrolled as they come, enough for one group's quota,",
                                    List.of(StatedPower.Figure.ofClaim(
                                            group.label(), chances -> chances.of(group.label()))));
                        })
                        .toList();
    }

    /**
     * The moments leave out a prevalence that is estimated or stated wrongly. With the marker in one arm only, they also
     * leave out that the estimated standard error moves with the estimate.
     */
    @Override
    public boolean momentsSuffice() {
        StrategyDesign settings = strategy.settings();
        return adaptation().isEmpty()
                && !strategy.partial()
                && strategy.test() != TestMethod.WEIGHTED_LOGRANK
                && settings.marginalEffect() == null
                && settings.prevalence() == null;
    }
}
