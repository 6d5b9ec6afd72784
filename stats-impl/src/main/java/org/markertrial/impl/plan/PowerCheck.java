package org.markertrial.impl.plan;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.simulate.TrialAssembly;
import org.markertrial.impl.text.MethodFinding;

/**
 * Decides whether a stated power is true at one size (docs/methods-checks.md, "The power"). The truth is taken from
 * the test's moments while their error is small enough to decide, and otherwise from as many simulated trials as that
 * takes.
 */
final class PowerCheck {
    /** The gap from the true power that is accepted. */
    static final double TOLERATED = 0.015;
    /** A gap this near to the tolerated one may be judged either way. */
    private static final double INDIFFERENT = 0.0025;
    /** A truth that is known less well than this vouches for nothing. */
    private static final double VAGUE = 0.02;

    private final GrowingSimulation simulation;
    private final @Nullable OperatingCharacteristics moments;
    private final double momentsMargin;
    private final boolean severalClaims;

    /** One stated figure beside the truth. */
    private record Verdict(@Nullable String subject, double stated, GrowingSimulation.Estimate truth) {
        double gap() {
            return Math.abs(stated - truth.value());
        }

        boolean clearlyOut() {
            return gap() - truth.margin() > TOLERATED;
        }

        boolean vague() {
            return truth.margin() > VAGUE && !clearlyOut();
        }

        boolean holds() {
            return gap() <= TOLERATED && !vague();
        }

        boolean settled() {
            return gap() <= TOLERATED
                    ? gap() + truth.margin() <= TOLERATED + INDIFFERENT
                    : gap() - truth.margin() >= TOLERATED - INDIFFERENT && !vague();
        }
    }

    /** A check that will choose the method goes on for longer than one that can only warn. */
    PowerCheck(Study study, TrialSize size, boolean chooses) {
        Plannable plan = study.plan();
        TrialModel scenario = study.scenario();
        AsymptoticModel model = study.model(size, true);
        simulation = new GrowingSimulation(study, model, size, chooses ? 128_000 : 16_000);
        // With `n` and events both fixed, some trials may never reach their cut, which only a simulation shows.
        boolean mayFallShort = plan.atCuts()
                || (size.n() != null
                        && model instanceof SurvivalAsymptotics survival
                        && (size.cut() != null || survival.mayFallShort()));
        moments = study.theory(List.of()).momentsSuffice()
                        && scenario.textbook()
                        && !mayFallShort
                        && !mayPermute(plan, model)
                        && new TrialAssembly(plan, model, size).independent()
                ? momentsOf(plan, model)
                : null;
        momentsMargin = allowance(plan, model);
        severalClaims = plan.claims().size() > 1;
    }

    /** The moments are those of the classical test, which the default may not make with these counts. */
    private static boolean mayPermute(Plannable plan, AsymptoticModel model) {
        TrialModel scenario = model.population().scenario();
        ErrorControl control = plan.errorControl();
        int sign = NullHypothesis.sign(scenario.benefit());
        return scenario.endpoint() != Endpoint.NORMAL
                && !plan.has(Claims.INTERACTION)
                && control.comparisons().stream()
                        .anyMatch(arms -> control.test().doubts(LevelApproximation.of(model, arms), sign));
    }

    /** The error that moments may have. The Cox estimates of two groups are each biased, and one test of both adds that up. */
    private static double allowance(Plannable plan, AsymptoticModel model) {
        DoubleSummaryStatistics errors = plan.errorControl().comparisons().stream()
                .mapToDouble(arms -> Math.min(model.informative(arms.first()), model.informative(arms.second())))
                .map(fewest -> 0.08 / Math.sqrt(fewest) + 0.3 / fewest)
                .summaryStatistics();
        boolean together = model.population().scenario().endpoint() == Endpoint.SURVIVAL && !plan.has(Claims.POSITIVE);
        return together ? errors.getSum() : errors.getMax();
    }

    private static @Nullable OperatingCharacteristics momentsOf(Plannable plan, AsymptoticModel model) {
        try {
            return plan.power().probabilities(model);
        } catch (InvalidInputException noVariance) {
            return null;
        }
    }

    /** The figure that lies farthest out, if any of those that a method states does not hold. */
    Optional<MethodFinding.Fault> fault(
            SizeOptions.Method method, StatedPower stated, OperatingCharacteristics chances, Execution execution) {
        if (simulation.trials() == 0 && simulation.quick()) {
            simulation.grow(execution);
        }
        List<Verdict> verdicts;
        do {
            verdicts = stated.figures().stream()
                    .map(figure -> new Verdict(
                            figure.subject(), figure.chance().applyAsDouble(chances), truth(figure.chance())))
                    .sorted(Comparator.comparing(Verdict::holds).thenComparingDouble(verdict -> -verdict.gap()))
                    .toList();
        } while (!settled(verdicts) && simulation.grow(execution));
        Verdict worst = verdicts.get(0);
        if (worst.holds()) {
            return Optional.empty();
        }
        String subject = severalClaims ? worst.subject : null;
        Double truth = worst.vague() ? null : worst.truth.value();
        return Optional.of(new MethodFinding.Fault(method, stated.patients(), subject, worst.stated, truth));
    }

    private static boolean settled(List<Verdict> worstFirst) {
        Verdict worst = worstFirst.get(0);
        return worst.holds() ? worstFirst.stream().allMatch(Verdict::settled) : worst.settled();
    }

    /** The first interim look whose cumulative power the trials simulated so far put clearly too far out, if any. */
    Optional<MethodFinding.WrongAtLook> contradicted(List<PlannedLook> looks) {
        return looks.subList(0, looks.size() - 1).stream()
                .map(look -> simulated(look.cumulativePower(), trials -> trials.rejectedBy(0, look.look() - 1)))
                .filter(Verdict::clearlyOut)
                .findFirst()
                .map(verdict -> new MethodFinding.WrongAtLook(verdict.stated, verdict.truth.value()));
    }

    /** The stated chances, or the trials simulated so far if they put that of any claim clearly too far out. */
    OperatingCharacteristics corrected(OperatingCharacteristics stated) {
        boolean wrong = StatedPower.everyChance(stated.plan()).stream()
                .map(StatedPower.Figure::chance)
                .anyMatch(chance ->
                        simulated(chance.applyAsDouble(stated), chance).clearlyOut());
        return wrong ? simulation.chances().orElseThrow() : stated;
    }

    private Verdict simulated(double stated, ToDoubleFunction<OperatingCharacteristics> figure) {
        return new Verdict(null, stated, simulation.of(figure));
    }

    /** The better known of the simulated figure and the moments', unless the simulation contradicts the moments. */
    private GrowingSimulation.Estimate truth(ToDoubleFunction<OperatingCharacteristics> figure) {
        GrowingSimulation.Estimate simulated = simulation.of(figure);
        if (moments == null || simulated.margin() <= momentsMargin) {
            return simulated;
        }
        double theory = figure.applyAsDouble(moments);
        return Math.abs(theory - simulated.value()) > momentsMargin + simulated.margin()
                ? simulated
                : new GrowingSimulation.Estimate(theory, momentsMargin / 3);
    }
}
