package org.markertrial.impl.planning;

import java.util.List;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.monitoring.PlannedLooks;
import org.markertrial.impl.preset.Assumptions;
import org.markertrial.impl.preset.LevelApproximation;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/**
 * Warns if a planned trial's test does not hold its level (docs/methods-checks.md, "The level"). A test whose counts
 * are ample and even is passed by {@link LevelApproximation}; any other is simulated under its null hypothesis.
 */
record LevelCheck(Preset preset, Scenario scenario, Narrative narrative) {
    /** Sizes, as multiples of the level: a warning is due above the first, and must not be missed above the second. */
    private static final double WARNED = 1.15;

    private static final double UNACCEPTABLE = 1.2;
    /** The guide passes a test with no more than this excess, if each arm expects this many events. */
    private static final double SMALL_EXCESS = 0.13;

    private static final int AMPLE = 20;
    private static final int MOST_TRIALS = 256_000;
    /** These warnings say already that the level does not hold, and why. */
    private static final List<Notice.Code> SAID = List.of(
            Notice.Code.LEVEL_INFLATED,
            Notice.Code.WALD_LIBERAL,
            Notice.Code.PREVALENCE_MISMATCH,
            Notice.Code.EVENT_SPLIT);

    /** Inefficacy boundaries do not bind, so the level must hold without them. */
    static LevelCheck of(Preset preset, Scenario scenario, Narrative narrative) {
        Monitoring monitoring = preset.design().monitoring();
        return new LevelCheck(
                monitoring == null
                        ? preset
                        : Presets.of(preset.design().withMonitoring(monitoring.withoutInefficacy()), scenario),
                scenario,
                narrative);
    }

    void run(TrialSize size, Execution execution) {
        for (Claim claim : preset.errorControl().controlled()) {
            Account said = narrative.account();
            if (SAID.stream().noneMatch(said::warns)
                    && !(claim == Claim.NEGATIVE && said.warns(Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED))) {
                NullScenario.ofTest(preset, scenario, claim).ifPresent(untrue -> run(claim, untrue, size, execution));
            }
        }
    }

    private void run(Claim claim, Scenario untrue, TrialSize planned, Execution execution) {
        SampleSizeSolver solver = new SampleSizeSolver(preset.pipeline().population(untrue));
        TrialSize size = reachable(solver, planned);
        AsymptoticModel model = solver.at(size);
        AsymptoticModel early = model.atLook(
                preset.plannedLooks(untrue).map(PlannedLooks::firstToMatter).orElse(1.0));
        List<LevelApproximation> guides = preset.errorControl().comparisons().stream()
                .map(arms -> new LevelApproximation(
                        scenario.endpoint(),
                        early.patients(arms.first()),
                        early.patients(arms.second()),
                        early.patients(arms.cells()) * early.mean(arms.cells())))
                .toList();
        double excess = guides.stream()
                .mapToDouble(guide -> guide.excess(preset.errorControl().level(), Margin.sign(scenario.benefit())))
                .max()
                .orElseThrow();
        // These nulls keep an effect, which can bias a test however large the trial.
        boolean unbiased = (claim != Claim.INTERACTION && claim != Claim.STRATEGY)
                || (preset.power().momentsSuffice()
                        && Assumptions.textbook(scenario)
                        && scenario.factors().isEmpty());
        // The guide is for a test of no effect, in one direction or in both.
        boolean guided = claim != Claim.QUALITATIVE && preset.errorControl().margin() == null;
        if (unbiased
                && guided
                && excess <= SMALL_EXCESS
                && guides.stream().allMatch(guide -> guide.fewest() >= AMPLE)) {
            return;
        }
        double alpha = preset.design().alpha();
        GrowingSimulation simulation = new GrowingSimulation(preset, model, size, MOST_TRIALS);
        MonteCarloEstimate rate = simulation.of(chances -> chances.of(claim));
        while (!settled(rate, alpha) && simulation.grow(execution)) {
            rate = simulation.of(chances -> chances.of(claim));
        }
        String start = "With " + Words.count((long) model.n(), "patient") + " the test ";
        if (rate.value() > WARNED * alpha && rate.value() - 2 * rate.stdError() > alpha) {
            narrative.warn(
                    Notice.Code.LEVEL_INFLATED,
                    start + "does not hold its level: " + Words.percent(rate.value()) + " of "
                            + simulation.trials() + " trials simulated under the null hypothesis make "
                            + (claim == Claim.NEGATIVE ? "the claim in negatives" : "a claim")
                            + ", against an `alpha` of " + Words.percent(alpha) + ". "
                            + preset.errorControl().remedy());
        } else if (!settled(rate, alpha) && rate.margin() > (UNACCEPTABLE - 1) * alpha && 1 + excess > WARNED) {
            narrative.warn(
                    Notice.Code.LEVEL_INFLATED,
                    start
                            + "may not hold its level, as its counts are few or uneven; too few trials can be simulated to tell. "
                            + preset.errorControl().remedy());
        }
    }

    /** The planned size or, if the null hypothesis leaves too few events for it, its patients. */
    private static TrialSize reachable(SampleSizeSolver solver, TrialSize planned) {
        try {
            solver.at(planned);
            return planned;
        } catch (InvalidInputException tooFew) {
            return planned.n() != null ? TrialSize.of(planned.n()).withNPositive(planned.nPositive()) : planned;
        }
    }

    private static boolean settled(MonteCarloEstimate rate, double alpha) {
        return rate.value() > WARNED * alpha
                ? rate.value() - rate.margin() > (2 * WARNED - UNACCEPTABLE) * alpha
                : rate.value() + rate.margin() < UNACCEPTABLE * alpha;
    }
}
