package org.markertrial.impl.designs.enrichment;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.OperatingCharacteristics;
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
        AsymptoticModel look = stages.atLook();
        Continuation.Groups seen = groups(look);
        Continuation.Groups rest = groups(stages.first()).minus(seen);
        Score.checked(seen.positive().drift());
        continuation =
                new Continuation(plan, seen, rest, groups(stages.everyone()), score(stages.enriched(), Band.POSITIVE));
        benefit = new ByMarker(sign * look.benefit(Cells.POSITIVE), sign * look.benefit(Cells.NEGATIVE));
        stdError = new ByMarker(
                1 / Math.sqrt(look.information(Cells.POSITIVE)), 1 / Math.sqrt(look.information(Cells.NEGATIVE)));
        share = look.count(Cells.POSITIVE) / look.count(Cells.KNOWN);
    }

    private Score score(AsymptoticModel stage, Band group) {
        return stage.score(List.of(group)).times(sign);
    }

    private Continuation.Groups groups(AsymptoticModel stage) {
        return new Continuation.Groups(score(stage, Band.POSITIVE), score(stage, Band.NEGATIVE));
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
        return continuation.chances(deviates -> {
            double positive = benefit.positive() + stdError.positive() * deviates[0];
            double negative = benefit.negative() + stdError.negative() * deviates[1];
            double overall = share * positive + (1 - share) * negative;
            double inPositives = Continuation.at(continuation.atLook().positive(), deviates[0]);
            double inNegatives = Continuation.at(continuation.atLook().negative(), deviates[1]);
            Selection selection = rule.select(new SelectionRule.Benefits(positive, negative, overall));
            return new Continuation.Look(selection, inPositives, inPositives + inNegatives);
        });
    }
}
