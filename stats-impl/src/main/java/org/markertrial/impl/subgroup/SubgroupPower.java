package org.markertrial.impl.subgroup;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.markertrial.api.Bounds;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Size;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.SequentialPower;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.PowerModel;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.Score;

/** The large-sample power and size of a subgroup design. */
record SubgroupPower(Levels levels, SubgroupDesign design) implements PowerModel {
    @Override
    public Claim primary() {
        return levels.sized();
    }

    private Margin margin(AsymptoticModel model) {
        return Margin.of(design.margin(), model.population().scenario());
    }

    private SubgroupRule rule(AsymptoticModel model) {
        return new SubgroupRule(levels, margin(model));
    }

    /** The mean that a statistic of unit variance would need to pass a test as often as the trial's does. */
    private double effectiveDrift(AsymptoticModel model, Claim claim) {
        NoBenefit test = new NoBenefit(levels, claim, margin(model));
        return test.level(model::patients).unitMean(test.score(model));
    }

    private Score score(AsymptoticModel model, Claim claim) {
        return new NoBenefit(levels, claim, margin(model)).stratifiedScore(model);
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        margin(model).explain(narrative);
        new FalseClaim(levels, model.population().share(Cells.UNKNOWN)).warn(Bounds.ALL, narrative);
        if (!levels.enriched() && model.population().scenario().marker().assay().sensitivity() < 1) {
            narrative.say(
                    "The claim in negatives is about patients who test negative. They include positives whom the assay misses, so it can be made more often than `alpha` although truly negative patients gain nothing.");
        }
        if (design.monitoring() != null) {
            rule(model).words().ifPresent(narrative::say);
            if (rule(model).tests().size() > 1 && model instanceof SurvivalAsymptotics) {
                narrative.say(
                        "If a marker group stops at an interim look, later looks keep the dates that they would have had. So the other group gets its planned events, and the trial as a whole fewer.");
            }
        }
        Levels used = levels.corrected(model::patients);
        narrative.show(
                "critical values: positives, negatives, overall",
                used.positive().critical(),
                used.negative().critical(),
                used.overall().critical());
        double[] drifts = model.bands().stream()
                .mapToDouble(group -> design.margin() == null
                        ? margin(model).sign() * model.drift(group)
                        : margin(model).sign()
                                * model.score(List.of(group), margin(model).value())
                                        .drift())
                .toArray();
        if (Arrays.stream(drifts).allMatch(Double::isFinite)) {
            narrative.show("mean of each group's statistic", drifts);
        }
    }

    @Override
    public ClaimProbabilities probabilities(AsymptoticModel model) {
        if (design.monitoring() != null) {
            SequentialPower monitored = SequentialPower.of(rule(model), design.monitoring());
            return new ClaimProbabilities(
                    monitored.probabilities(SubgroupRule.claims(design.procedure()), model),
                    sharesClaim() ? monitored.power(model) : null);
        }
        Levels used = levels.corrected(model::patients);

        ExactPower power = new ExactPower(
                used,
                effectiveDrift(model, Claim.POSITIVE),
                levels.enriched() ? 0 : effectiveDrift(model, Claim.NEGATIVE),
                effectiveDrift(model, Claim.OVERALL),
                Math.sqrt(score(model, Claim.POSITIVE).variance()
                        / score(model, Claim.OVERALL).variance()));
        return new ClaimProbabilities(
                SubgroupRule.claims(design.procedure()).stream().collect(Collectors.toMap(claim -> claim, power::of)),
                sharesClaim() ? used.positive().power(effectiveDrift(model, Claim.POSITIVE)) : null);
    }

    /** Whether the claim in positives can come from their own test or from the overall one. */
    private boolean sharesClaim() {
        return design.procedure().splitsAlpha() && design.procedure().testsOverall();
    }

    @Override
    public Target target() {
        Claim claim = primary();
        return new Target(
                (claim == Claim.OVERALL ? "the test of all patients" : "the marker-positive patients' own test")
                        + ", at a one-sided level of "
                        + Words.number(levels.of(claim).alpha()),
                chances -> sharesClaim() ? Objects.requireNonNull(chances.ownTest()) : chances.of(claim),
                sharesClaim() ? Optional.of(claim) : Optional.empty());
    }

    @Override
    public boolean momentsSuffice() {
        return levels.byScore() && design.overallTest() == SubgroupDesign.OverallTest.STRATIFIED;
    }

    /** The positives' own test gets the power, or the overall test where it is the only one. */
    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        Claim claim = primary();
        ToDoubleFunction<AsymptoticModel> drift = model -> effectiveDrift(model, claim);
        Require.that(
                Score.checked(score(solver.typical(), claim).drift()) > 1e-9,
                "scenario",
                (design.margin() == null
                                ? "The effect to be detected is zero or harmful: the treatment does not help "
                                : "The treatment is inferior by the `margin` or more in ")
                        + (claim == Claim.OVERALL ? "all patients together" : "marker-positive patients")
                        + ". No trial size gives this one-sided test power. The scenario's `benefit` is \""
                        + Words.label(solver.population().scenario().benefit()) + "\".");
        double exact = design.monitoring() == null
                ? solver.solve(
                        drift, levels.corrected(solver.typical()::patients).of(claim), power)
                : solver.solve(SequentialPower.of(rule(solver.typical()), design.monitoring()), claim, power);
        return solver.row(
                claim,
                power,
                exact,
                Solve.ceiling(exact),
                model -> probabilities(model).of(claim));
    }
}
