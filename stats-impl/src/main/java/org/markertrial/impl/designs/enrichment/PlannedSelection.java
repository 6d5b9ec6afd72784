package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.SurvivalTest;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.endpoint.ArmStatistic;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.FollowUpCheck;
import org.markertrial.impl.rule.theory.Stages;

/** The large-sample chances of one planned trial, under any rule for its interim look. */
final class PlannedSelection {
    private final EnrichmentPlan plan;
    private final int sign;
    private final Continuation continuation;
    private final ByMarker benefit;
    private final ByMarker stdError;

    /** The positives' weight in the overall estimate. */
    private final double share;

    /** {@code whole} is the trial, if it never enriched. */
    PlannedSelection(EnrichmentPlan plan, AsymptoticModel whole) {
        this.plan = plan;
        sign = plan.test().scale.sign();
        Stages stages = Stages.of(plan, whole);
        if (plan.test().survivalTest() instanceof SurvivalTest.AtTime test) {
            FollowUpCheck.require(test, stages);
        }
        ArmStatistic statistic = plan.test().statistic();
        AsymptoticModel look = stages.atLook();
        Continuation.Groups seen = groups(look, stages.first());
        Continuation.Groups rest = groups(stages.first(), stages.first()).minus(seen);
        Score.checked(seen.positive().drift());
        continuation = new Continuation(
                plan,
                seen,
                rest,
                groups(stages.everyone(), stages.everyone()),
                score(stages.enriched(), stages.enriched(), Band.POSITIVE));
        benefit = new ByMarker(
                sign * statistic.benefit(look, Band.POSITIVE), sign * statistic.benefit(look, Band.NEGATIVE));
        stdError = new ByMarker(
                1 / Math.sqrt(statistic.information(look, List.of(Band.POSITIVE))),
                1 / Math.sqrt(statistic.information(look, List.of(Band.NEGATIVE))));
        ToDoubleFunction<Band> weight =
                group -> plan.testsDelay() ? statistic.weight(look, group) : look.count(group.cells());
        share = weight.applyAsDouble(Band.POSITIVE)
                / Band.KNOWN.stream().mapToDouble(weight).sum();
    }

    /** A stage's score, on the scale that it has when the stage is {@code complete}. */
    private Score score(AsymptoticModel stage, AsymptoticModel complete, Band group) {
        return plan.test().statistic().accrued(stage, complete, group, 0).times(sign);
    }

    private Continuation.Groups groups(AsymptoticModel stage, AsymptoticModel complete) {
        return new Continuation.Groups(score(stage, complete, Band.POSITIVE), score(stage, complete, Band.NEGATIVE));
    }

    /** The standard error of a population's estimate at the look. */
    double stdError(String population) {
        return population.equals(Claims.OVERALL)
                ? Math.hypot(share * stdError.positive(), (1 - share) * stdError.negative())
                : stdError.in(population.equals(Claims.POSITIVE));
    }

    /** The correlation of that estimate with the positives'. */
    double correlation(String population) {
        return population.equals(Claims.OVERALL) ? share * stdError.positive() / stdError(population) : 0;
    }

    /** Under these bars or, with none, by the better estimate. */
    OperatingCharacteristics chances(AdaptiveEnrichmentDesign.@Nullable Bars bars) {
        SelectionRule rule = new SelectionRule(bars, plan.test());
        return continuation.chances(
                deviates -> {
                    double positive = benefit.positive() + stdError.positive() * deviates[0];
                    double negative = benefit.negative() + stdError.negative() * deviates[1];
                    double overall = share * positive + (1 - share) * negative;
                    double inPositives = Continuation.at(continuation.atLook().positive(), deviates[0]);
                    double inNegatives = Continuation.at(continuation.atLook().negative(), deviates[1]);
                    Selection selection = rule.select(new SelectionRule.Benefits(positive, negative, overall));
                    return new Continuation.Look(selection, inPositives, inPositives + inNegatives);
                },
                plan.test().levels.claimsEarly());
    }
}
