package org.markertrial.impl.planning;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.simulation.TrialAssembly;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.LevelApproximation;
import org.markertrial.impl.trial.Margin;

/**
 * Decides whether a stated power is true at one size (docs/methods-checks.md, "The power"). The truth is taken from
 * the test's moments while their error is small enough to decide, and otherwise from as many simulated trials as that
 * takes.
 */
final class PowerCheck {
    /** The gap from the true power that is accepted. */
    static final double TOLERATED = Verbs.TOLERATED;
    /** A gap this near to the tolerated one may be judged either way. */
    private static final double INDIFFERENT = 0.0025;
    /** A truth that is known less well than this vouches for nothing. */
    private static final double VAGUE = 0.02;

    private final GrowingSimulation simulation;
    private final @Nullable ClaimProbabilities moments;
    private final double momentsMargin;

    /**
     * The result of a check.
     *
     * @param stated with {@code truth}, the figure that lies farthest out
     */
    record Finding(double stated, MonteCarloEstimate truth) {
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
    PowerCheck(Preset preset, TrialModel scenario, TrialSize size, boolean chooses) {
        AsymptoticModel model = new SampleSizeSolver(preset.pipeline().population(scenario), true).at(size);
        simulation = new GrowingSimulation(preset, model, size, chooses ? 128_000 : 16_000);
        // With `n` and events both fixed, some trials may never reach their cut, which only a simulation shows.
        boolean mayFallShort = size.n() != null
                && model instanceof SurvivalAsymptotics survival
                && (size.cut() != null || survival.mayFallShort());
        moments = preset.power().momentsSuffice()
                        && scenario.textbook()
                        && !mayFallShort
                        && !mayPermute(preset, model)
                        && new TrialAssembly(preset.pipeline(), model, size).independent()
                ? momentsOf(preset, model)
                : null;
        momentsMargin = allowance(preset, model);
    }

    /** The moments are those of the classical test, which the default may not make with these counts. */
    private static boolean mayPermute(Preset preset, AsymptoticModel model) {
        TrialModel scenario = model.population().scenario();
        return scenario.endpoint() != Endpoint.NORMAL
                && !preset.pipeline().claims().contains(Claim.INTERACTION)
                && preset.errorControl().comparisons().stream()
                        .anyMatch(arms -> preset.errorControl()
                                .test()
                                .doubts(LevelApproximation.of(model, arms), Margin.sign(scenario.benefit())));
    }

    /** The error that moments may have. The Cox estimates of two groups are each biased, and one test of both adds that up. */
    private static double allowance(Preset preset, AsymptoticModel model) {
        DoubleSummaryStatistics errors = preset.errorControl().comparisons().stream()
                .mapToDouble(arms -> Math.min(model.informative(arms.first()), model.informative(arms.second())))
                .map(fewest -> 0.08 / Math.sqrt(fewest) + 0.3 / fewest)
                .summaryStatistics();
        boolean together = model.population().scenario().endpoint() == Endpoint.SURVIVAL
                && !preset.pipeline().claims().contains(Claim.POSITIVE);
        return together ? errors.getSum() : errors.getMax();
    }

    private static @Nullable ClaimProbabilities momentsOf(Preset preset, AsymptoticModel model) {
        try {
            return preset.power().probabilities(model);
        } catch (InvalidInputException noVariance) {
            return null;
        }
    }

    Finding check(ClaimProbabilities stated, List<ToDoubleFunction<ClaimProbabilities>> figures, Execution execution) {
        if (simulation.trials() == 0 && simulation.quick()) {
            simulation.grow(execution);
        }
        while (true) {
            List<Finding> findings = figures.stream()
                    .map(figure -> new Finding(figure.applyAsDouble(stated), truth(figure)))
                    .sorted(Comparator.comparing(Finding::holds).thenComparingDouble(finding -> -finding.gap()))
                    .toList();
            boolean settled = findings.get(0).holds()
                    ? findings.stream().allMatch(Finding::settled)
                    : findings.get(0).settled();
            if (settled || !simulation.grow(execution)) {
                return findings.get(0);
            }
        }
    }

    /** The first interim look whose cumulative power the trials simulated so far put clearly too far out, if any. */
    Optional<Finding> contradicted(List<PlannedLook> looks) {
        return looks.subList(0, looks.size() - 1).stream()
                .map(look -> new Finding(
                        look.cumulativePower(),
                        simulation.share(trials -> trials.crossedBy(look.look() - 1, look.claim()))))
                .filter(finding -> finding.gap() - finding.truth().margin() > TOLERATED)
                .findFirst();
    }

    /** The better known of the simulated figure and the moments', unless the simulation contradicts the moments. */
    private MonteCarloEstimate truth(ToDoubleFunction<ClaimProbabilities> figure) {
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
