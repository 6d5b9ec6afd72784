package org.markertrial.impl.designs.enrichment;

import java.util.Map;
import java.util.Optional;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.analyze.calendar.BlindedSize;
import org.markertrial.impl.analyze.calendar.RealTrial;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.SizeChange;
import org.markertrial.impl.text.Narrative;

/** Applies a rule for the size at a real trial's interim look. Only stage 2 grows. */
record StageResize(EnrichmentPlan plan, RealStages stages, EnrichmentInterim interim, Narrative narrative) {
    /** Empty if the design has no rule, or the look cannot apply it. */
    Optional<Resize> decide(Selection selected, AnalysisOptions options) {
        Resizing resizing = Resizing.of(plan).orElse(null);
        if (resizing == null || selected.stops()) {
            return Optional.empty();
        }
        narrative.say(resizing.words());
        Require.that(
                interim.secondStage() > 0,
                "planned",
                "The rule for the size needs the events that each stage is to have. Give the look its size as `planned`.");
        AnalysisData stage = stages.first.data();
        double first = stage.information(Cells.KNOWN) + interim.stillToCome();
        double planned = first + interim.secondStage();
        int n = (int) Math.round(
                stage.countsEvents()
                        ? stage.patients(Cells.KNOWN) / plan.design().interim()
                        : planned);
        double share = stage.patients(Cells.KNOWN) / n;
        Optional<Resize> resize;
        if (resizing.rule().blinded()) {
            RealTrial trial =
                    RealTrial.of(plan, Map.of(0, stages.cohort.data()), new Recruitment(null, n, null, null), options);
            resize = new BlindedSize(resizing, trial, Map.of(Claims.OVERALL, planned), narrative).decide();
        } else {
            StagePromise promise = new StagePromise(
                    plan, stage.information(Cells.KNOWN) / first, interim.secondStage() / first, share);
            SizeChange change = promise.of(stage, selected)
                    .map(own -> resizing.promising(own, 1))
                    .orElse(SizeChange.NONE);
            resize = Optional.of(resizing.result(change, n, planned, planned)
                    .withClaim(promise.served(stage, selected)
                            .orElse(resizing.served().id())));
        }
        // Each stage is followed to the events of all its patients.
        return resize.map(own -> own.with(row -> row.of(Claims.OVERALL)
                .informationPlanned(planned)
                .information(
                        own.factor() == 1
                                ? planned
                                : (double) Solve.ceiling(
                                        first + interim.secondStage() * (own.factor() - share) / (1 - share)))));
    }
}
