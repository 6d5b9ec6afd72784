package org.markertrial.impl.designs.enrichment;

import java.util.List;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.Stages;

/** The large-sample chances of one planned trial, under any rule for its interim look. */
final class PlannedSelection {
    private final TrialPlan plan;
    private final NullHypothesis scale;
    private final Continuation continuation;
    private final ByMarker benefit;
    private final ByMarker stdError;

    /** The positives' weight in the overall estimate. */
    private final double share;

    PlannedSelection(AdaptiveEnrichmentDesign design, Stages stages) {
        AsymptoticModel look = stages.atLook();
        plan = new EnrichmentPlan(design, Setting.of(look.population().scenario()));
        scale = NullHypothesis.of(null, look.population().scenario());
        Continuation.Groups seen = groups(look);
        Continuation.Groups first = groups(stages.first());
        Score.checked(seen.positive().drift());
        continuation = new Continuation(
                new ClosedTest(design),
                seen,
                new Continuation.Groups(
                        gain(seen.positive(), first.positive()), gain(seen.negative(), first.negative())),
                groups(stages.everyone()),
                score(stages.enriched(), Band.POSITIVE));
        benefit =
                new ByMarker(scale.sign() * look.benefit(Cells.POSITIVE), scale.sign() * look.benefit(Cells.NEGATIVE));
        stdError = new ByMarker(
                1 / Math.sqrt(look.information(Cells.POSITIVE)), 1 / Math.sqrt(look.information(Cells.NEGATIVE)));
        share = look.count(Cells.POSITIVE) / look.count(Cells.KNOWN);
    }

    private Score score(AsymptoticModel stage, Band group) {
        return stage.score(List.of(group)).times(scale.sign());
    }

    private Continuation.Groups groups(AsymptoticModel stage) {
        return new Continuation.Groups(score(stage, Band.POSITIVE), score(stage, Band.NEGATIVE));
    }

    /** Scores have independent increments. */
    private static Score gain(Score before, Score after) {
        return new Score(
                after.mean() - before.mean(),
                after.nullVariance() - before.nullVariance(),
                Math.max(0, after.variance() - before.variance()));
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

    /** The design must differ from this trial's in its rule alone. */
    OperatingCharacteristics chances(AdaptiveEnrichmentDesign design) {
        SelectionRule rule = new SelectionRule(design, scale);
        return continuation.chances(plan, deviates -> {
            double positive = benefit.positive() + stdError.positive() * deviates[0];
            double negative = benefit.negative() + stdError.negative() * deviates[1];
            double score = Continuation.at(continuation.atLook().positive(), deviates[0]);
            return new Continuation.Look(
                    rule.select(
                            new SelectionRule.Benefits(positive, negative, share * positive + (1 - share) * negative)),
                    score,
                    score + Continuation.at(continuation.atLook().negative(), deviates[1]));
        });
    }
}
