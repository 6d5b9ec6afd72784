package org.markertrial.impl.designs.strategy;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
import org.markertrial.impl.plan.FormulaPower;
import org.markertrial.impl.plan.StatedPower;
import org.markertrial.impl.plan.Target;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/** The large-sample power and size of a strategy or stratified design. */
record StrategyPower(StrategyPlan plan) implements FormulaPower {

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        if (plan.statistic() instanceof ContrastTest test) {
            test.advise(model, narrative);
        }
        Double known = plan.settings.prevalence();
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
    public OperatingCharacteristics withoutLooks(AsymptoticModel model) {
        return hasQuotas() ? independent(power(0, model), power(1, model)) : FormulaPower.super.withoutLooks(model);
    }

    /** Each quota is the one that gives its group the size's power. */
    @Override
    public OperatingCharacteristics probabilities(SampleSizeSolver solver, Size.Row row) {
        return hasQuotas() ? independent(row.power(), row.power()) : FormulaPower.super.probabilities(solver, row);
    }

    private OperatingCharacteristics independent(double first, double second) {
        return OperatingCharacteristics.of(
                plan, (1 - first) * (1 - second), first * (1 - second), (1 - first) * second, first * second);
    }

    @Override
    public double power(int place, AsymptoticModel model) {
        Hypothesis own = plan.hypotheses().get(place);
        return own.test() instanceof CombinedTest test
                ? test.power(own.level(), model.own(Band.POSITIVE), model.own(Band.NEGATIVE))
                : FormulaPower.super.power(place, model);
    }

    private String claim() {
        return plan.hypotheses().get(0).id();
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        if (hasQuotas()) {
            return quotas(solver, power);
        }
        AsymptoticModel typical = solver.typical();
        FormulaPower.requireEffect(
                plan.statistic() instanceof CombinedTest test
                        ? test.combine(group -> typical.benefit(group.cells()))
                        : ((ContrastTest) plan.statistic()).effect(typical),
                StrategyWords.noEffect(plan));
        double exact = solve(0, solver, power);
        // Where the arms are compared, each is rounded up, as Eng does.
        double unguided = plan.between() ? plan.settings.pUnguided() : 1;
        long rounded = Solve.ceiling(exact * unguided) + Solve.ceiling(exact * (1 - unguided));
        return row(solver, power, exact, rounded);
    }

    /** Each group has a quota, as in Eng's stratified design; screening goes on until the slower one is filled. */
    private Size.Row quotas(SampleSizeSolver solver, double power) {
        solver.requireFreePatients("A per-group size gives each marker group its own number of patients");
        for (Band group : Band.KNOWN) {
            String absent = "the treatment has no effect in marker-" + group.label() + " patients";
            FormulaPower.requireEffect(solver.typical().benefit(group.cells()), absent);
        }
        AsymptoticModel positive = solver.at(solve(0, solver, power));
        AsymptoticModel negative = solver.at(solve(1, solver, power));
        double exact = positive.patients(Cells.POSITIVE) + negative.patients(Cells.NEGATIVE);
        Double positiveEvents = positive.events(Cells.POSITIVE);
        Double events = positiveEvents == null
                ? null
                : positiveEvents + Objects.requireNonNull(negative.events(Cells.NEGATIVE));
        AsymptoticModel slower = positive.n() > negative.n() ? positive : negative;
        return new Size.Row(
                claim(),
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
        return plan.test() == TestMethod.PER_GROUP;
    }

    /** A simulated trial enrols the groups as they come, so with a test of each it must be large enough for the weaker. */
    @Override
    public Target target() {
        ToDoubleFunction<OperatingCharacteristics> weaker =
                chances -> Math.min(chances.of(Claims.POSITIVE), chances.of(Claims.NEGATIVE));
        return hasQuotas()
                ? new Target(
                        claim(),
                        "each marker group's own test",
                        "to detect the effect in each marker group",
                        weaker,
                        weaker)
                : Target.of(claim(), "the " + StrategyWords.name(plan) + " test", Target.aim(claim(), true));
    }

    /** Each quota is checked in the trial that is expected to fill it. */
    @Override
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        if (!hasQuotas()) {
            return FormulaPower.super.statedPowers(solver, row);
        }
        List<StatedPower> stated = new ArrayList<>();
        for (Band group : Band.KNOWN) {
            int n = (int) Math.max(2, Math.round(solve(group.index(), solver, row.targetPower())));
            String patients = Words.count(n, "patient") + " enrolled as they come, enough for one group's quota,";
            StatedPower.Figure own = StatedPower.Figure.ofClaim(group.label(), chances -> chances.of(group.label()));
            stated.add(new StatedPower(TrialSize.of(n), patients, List.of(own)));
        }
        return stated;
    }

    /**
     * The moments leave out a prevalence that is estimated or stated wrongly. With the marker in one arm only, they also
     * leave out that the estimated standard error moves with the estimate.
     */
    @Override
    public boolean momentsSuffice() {
        StrategyDesign settings = plan.settings;
        return !plan.adapts()
                && !plan.partial()
                && plan.test() != TestMethod.WEIGHTED_LOGRANK
                && settings.marginalEffect() == null
                && settings.prevalence() == null;
    }
}
