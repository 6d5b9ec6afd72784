package org.markertrial.impl.designs.enrichment;

import java.util.Comparator;
import java.util.Optional;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Promise;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Walk;
import org.markertrial.impl.rule.theory.Stages;

/**
 * What the interim look promises the hypotheses that it keeps, for a rule that may enlarge stage 2 (docs/methods-resizing.md, "Adaptive enrichment").
 *
 * @param maturity the share of stage 1's information that the look has
 * @param second the information that stage 2 is planned to have, over that of stage 1
 * @param share stage 1's share of the planned patients
 */
record StagePromise(EnrichmentPlan plan, double maturity, double second, double share) {
    static StagePromise of(EnrichmentPlan plan, Stages stages) {
        double first = stages.first().count(Cells.ALL);
        return new StagePromise(
                plan,
                Math.min(1, stages.atLook().count(Cells.ALL) / first),
                stages.everyone().count(Cells.ALL) / first,
                plan.design().interim());
    }

    /** The hypothesis that the rule serves: the one that it names, or else the more promising of those that are kept. */
    Optional<String> served(AnalysisData stage, Selection selection) {
        String named = Resizing.of(plan).orElseThrow().rule().claim();
        return ClosedTest.HYPOTHESES.stream()
                .filter(id -> selection.keeps(id) && (named == null || named.equals(id)))
                .max(Comparator.comparingDouble(id -> of(id, stage, selection).power(1)));
    }

    Promise of(String hypothesis, AnalysisData stage, Selection selection) {
        ClosedTest test = plan.test();
        StageScores scores = test.scores(stage, Selection.BOTH);
        double trend = Math.max(-Walk.FAR, scores.of(hypothesis)) / Math.sqrt(maturity);
        double first = Math.min(scores.of(hypothesis), test.intersection(scores, Selection.BOTH)) / Math.sqrt(maturity);
        double enriched = selection == Selection.POSITIVE
                ? stage.information(Cells.KNOWN) / Math.max(1, stage.information(Cells.POSITIVE))
                : 1;
        double weight = plan.design().interim();
        return new Promise(
                share,
                -test.needed(first),
                trend * Math.sqrt(second * enriched),
                Math.sqrt(1 + (1 - maturity) * weight / (1 - weight)));
    }

    Optional<Promise> of(AnalysisData stage, Selection selection) {
        return served(stage, selection).map(hypothesis -> of(hypothesis, stage, selection));
    }
}
