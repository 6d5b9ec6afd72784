package org.markertrial.impl.designs.enrichment;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.ArmStatistic;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.plan.StatedPower;
import org.markertrial.impl.plan.Target;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.rule.theory.Stages;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.TestWords;

/** The large-sample power and size of an adaptive enrichment design, for its {@code primary} claim. */
record EnrichmentPower(EnrichmentPlan plan, String primary) implements PowerModel {
    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        narrative.quote(EnrichmentWords.stages(Stages.of(plan, model)));
        narrative.say(EnrichmentWords.rule(plan));
        if (plan.test().levels.claimsEarly()) {
            narrative.say(plan.test().levels.words());
        }
        if (model.duration() != null) {
            narrative.say(Remark.SELECTIONS_AS_EXPECTED);
        }
    }

    @Override
    public OperatingCharacteristics probabilities(AsymptoticModel model) {
        return new PlannedSelection(plan, model).chances(plan.design().threshold());
    }

    @Override
    public Target target() {
        return Target.of(
                primary,
                "the closed test, to " + EnrichmentFinding.aim(primary),
                primary.equals(Claims.POSITIVE)
                        ? "to show benefit in marker-positive patients by the closed test"
                        : Target.aim(primary, true));
    }

    @Override
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        return StatedPower.of(solver.trial(row), StatedPower.everyChance(plan));
    }

    /** Each stage has whole patients, so the size is whole too. */
    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        solver.requireFreePatients("A trial that may enrich is sized by its patients");
        CriticalValue.requirePower(power, plan.design().alpha());
        requireBenefit(solver.typical());
        Map<Long, Double> tried = new HashMap<>();
        double reached = solver.solve(
                model -> tried.computeIfAbsent(Math.round(model.n()), n -> powerAt(solver, n)),
                power,
                0,
                most -> "No size gives a power of " + Words.percent(power) + " to " + EnrichmentFinding.aim(primary)
                        + ": the best found is " + Words.percent(most)
                        + ". However large the trial, it cannot claim a hypothesis that its interim look drops.");
        long n = Solve.ceiling(reached - 0.25);
        return row(solver, power, (double) n, n);
    }

    /** A trial that is too small for its stages has no power. */
    private double powerAt(SampleSizeSolver solver, long n) {
        try {
            return n < 2 * Stages.FEWEST
                    ? 0
                    : probabilities(solver.at((double) n)).of(primary);
        } catch (InvalidInputException unfit) {
            if (List.of("n", "stage1_events", "time").contains(unfit.argument())) {
                return 0;
            }
            throw unfit;
        }
    }

    private void requireBenefit(AsymptoticModel model) {
        int sign = plan.test().scale.sign();
        ArmStatistic statistic = plan.test().statistic();
        boolean positives = sign
                        * Score.checked(statistic
                                .score(model, List.of(Band.POSITIVE), 0)
                                .drift())
                > 1e-9;
        boolean all = sign * statistic.score(model, Band.KNOWN, 0).drift() > 1e-9;
        Require.that(
                primary.equals(Claims.ANY) ? positives || all : primary.equals(Claims.POSITIVE) ? positives : all,
                "scenario",
                "The effect to be detected is zero or harmful, so no trial size gives the power to "
                        + EnrichmentFinding.aim(primary) + ". The scenario's `benefit` is \""
                        + Words.label(model.population().scenario().benefit()) + "\"."
                        + TestWords.unparted(plan.hypotheses().stream().map(Hypothesis::survivalTest)));
    }
}
