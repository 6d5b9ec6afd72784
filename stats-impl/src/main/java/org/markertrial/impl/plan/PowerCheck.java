package org.markertrial.impl.plan;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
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

    /**
     * The result of a check.
     *
     * @param stated with {@code truth}, the figure that lies farthest out
     */
    record Verdict(@Nullable String subject, double stated, MonteCarloEstimate truth) {
        double gap() {
            return Math.abs(stated - truth.value());
        }

        boolean vague() {
            return truth.margin() > VAGUE && gap() - truth.margin() <= TOLERATED;
        }

        boolean holds() {
            return gap() <= TOLERATED && !vague();
        }

        private boolean settled() {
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
        boolean mayFallShort = size.n() != null
                && model instanceof SurvivalAsymptotics survival
                && (size.cut() != null || survival.mayFallShort());
        moments = plan.power().momentsSuffice()
                        && scenario.textbook()
                        && !mayFallShort
                        && !mayPermute(plan, model)
                        && new TrialAssembly(plan, model, size).independent()
                ? momentsOf(plan, model)
                : null;
        momentsMargin = allowance(plan, model);
    }

    /** The moments are those of the classical test, which the default may not make with these counts. */
    private static boolean mayPermute(Plannable plan, AsymptoticModel model) {
        TrialModel scenario = model.population().scenario();
        return scenario.endpoint() != Endpoint.NORMAL
                && !plan.has(Claims.INTERACTION)
                && plan.errorControl().comparisons().stream()
                        .anyMatch(arms -> plan.errorControl()
                                .test()
                                .doubts(LevelApproximation.of(model, arms), NullHypothesis.sign(scenario.benefit())));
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

    Verdict check(OperatingCharacteristics stated, List<StatedPower.Figure> figures, Execution execution) {
        if (simulation.trials() == 0 && simulation.quick()) {
            simulation.grow(execution);
        }
        while (true) {
            List<Verdict> verdicts = figures.stream()
                    .map(figure -> new Verdict(
                            figure.subject(), figure.chance().applyAsDouble(stated), truth(figure.chance())))
                    .sorted(Comparator.comparing(Verdict::holds).thenComparingDouble(verdict -> -verdict.gap()))
                    .toList();
            boolean settled = verdicts.get(0).holds()
                    ? verdicts.stream().allMatch(Verdict::settled)
                    : verdicts.get(0).settled();
            if (settled || !simulation.grow(execution)) {
                return verdicts.get(0);
            }
        }
    }

    /** The first interim look whose cumulative power the trials simulated so far put clearly too far out, if any. */
    Optional<Verdict> contradicted(List<PlannedLook> looks) {
        return looks.subList(0, looks.size() - 1).stream()
                .map(look -> new Verdict(
                        null, look.cumulativePower(), simulation.of(trials -> trials.rejectedBy(0, look.look() - 1))))
                .filter(verdict -> verdict.gap() - verdict.truth().margin() > TOLERATED)
                .findFirst();
    }

    /** The trials simulated so far, if they put the chance of any claim clearly too far out. */
    Optional<OperatingCharacteristics> correcting(OperatingCharacteristics stated) {
        return simulation
                .chances()
                .filter(any -> StatedPower.everyChance(stated.plan()).stream()
                        .map(figure -> new Verdict(
                                figure.subject(),
                                figure.chance().applyAsDouble(stated),
                                simulation.of(figure.chance())))
                        .anyMatch(verdict -> verdict.gap() - verdict.truth().margin() > TOLERATED));
    }

    /** The better known of the simulated figure and the moments', unless the simulation contradicts the moments. */
    private MonteCarloEstimate truth(ToDoubleFunction<OperatingCharacteristics> figure) {
        MonteCarloEstimate simulated = simulation.of(figure);
        if (moments == null || simulated.margin() <= momentsMargin) {
            return simulated;
        }
        double theory = figure.applyAsDouble(moments);
        return Math.abs(theory - simulated.value()) > momentsMargin + simulated.margin()
                ? simulated
                : new MonteCarloEstimate(theory, momentsMargin / 3);
    }
}
