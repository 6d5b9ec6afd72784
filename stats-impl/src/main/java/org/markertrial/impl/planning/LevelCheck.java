package org.markertrial.impl.planning;

import java.util.List;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.monitoring.PlannedLooks;
import org.markertrial.impl.pipeline.Staging;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.LevelApproximation;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/**
 * Warns if a test that a design names does not hold its level, or if the scenario biases any test (docs/methods-checks.md,
 * "The level"). One whose counts are ample and even is passed by {@link LevelApproximation}; any other is simulated under
 * its null hypothesis.
 */
record LevelCheck(Preset preset, TrialModel scenario, Narrative narrative) {

    private static final String BIASED =
            "The scenario's assay, prognostic factors or delayed effect make the groups that the trial sees differ, although their true effects are alike.";

    /** These warnings say already that the level does not hold, and why. */
    private static final List<Notice.Code> SAID = List.of(
            Notice.Code.LEVEL_INFLATED,
            Notice.Code.WALD_LIBERAL,
            Notice.Code.PREVALENCE_MISMATCH,
            Notice.Code.EVENT_SPLIT);

    /** Inefficacy boundaries do not bind, so the level must hold without them. */
    static LevelCheck of(Preset preset, TrialModel scenario, Narrative narrative) {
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

    /** The share of the patients that the smallest of a design's separate tests rests on. */
    private double smallestStage() {
        Staging staging = preset.pipeline().staging();
        return staging == null ? 1 : Math.min(staging.share(), 1 - staging.share());
    }

    private void run(Claim claim, TrialModel untrue, TrialSize planned, Execution execution) {
        SampleSizeSolver solver = new SampleSizeSolver(preset.pipeline().population(untrue));
        TrialSize size = SimulatedLevel.reachable(solver, planned);
        AsymptoticModel model = solver.at(size);
        AsymptoticModel early = model.atLook(
                preset.plannedLooks(untrue).map(PlannedLooks::firstToMatter).orElseGet(this::smallestStage));
        List<LevelApproximation> guides = preset.errorControl().comparisons().stream()
                .map(arms -> LevelApproximation.of(early, arms))
                .toList();
        double excess = guides.stream()
                .mapToDouble(guide -> guide.excess(preset.errorControl().level(), Margin.sign(scenario.benefit())))
                .max()
                .orElseThrow();
        // These nulls keep an effect, which can bias a test however large the trial.
        boolean unbiased = (claim != Claim.INTERACTION && claim != Claim.STRATEGY)
                || (preset.power().momentsSuffice()
                        && scenario.textbook()
                        && scenario.factors().isEmpty());
        // The guide is for a test of no effect, in one direction or in both.
        boolean guided = claim != Claim.QUALITATIVE && preset.errorControl().margin() == null;
        boolean named = !preset.errorControl().test().used();
        if (!unbiased
                || (named
                        && (!guided
                                || !guides.stream()
                                        .allMatch(guide -> SimulatedLevel.passes(excess, guide.fewest()))))) {
            new SimulatedLevel(preset, claim, named ? LevelApproximation.REMEDY : BIASED, narrative)
                    .run(model, size, excess, execution);
        }
    }
}
