package org.markertrial.impl.designs.enrichment;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Narrative;

/** Holds a real trial's stages against its plan. {@code planned} is the patients, or events, of both. */
record InterimPlan(
        AdaptiveEnrichmentDesign design, @Nullable Integer planned, RealStage first) {
    /** The share of its planned events by which a cut may miss them, as dates and cleaning make it do. */
    private static final double MISSED = 0.02;

    private double seen() {
        return first.data().information(Cells.KNOWN);
    }

    /** What the look saw, and what is still to come. */
    EnrichmentInterim handedOn(Analysis.Measure measure, AnalysisOptions.Benefit benefit, Selection ruled) {
        boolean survival = first.data().inHazardRatios();
        double followed = Math.max(
                seen(),
                !survival
                        ? 0
                        : design.stage1Events() != null
                                ? design.stage1Events()
                                : planned != null ? design.interim() * planned : 0);

        if (planned != null) {
            Require.value(
                    planned > followed,
                    "planned",
                    planned,
                    "more than stage 1's " + Words.count(Math.round(followed), survival ? "event" : "patient"));
        }
        return new EnrichmentInterim(
                measure,
                benefit,
                ruled,
                first.seen(),
                followed - seen(),
                survival && (design.stage1Events() == null || planned == null)
                        ? 0
                        : planned != null
                                ? planned - followed
                                : Math.max(1, followed) * (1 - design.interim()) / design.interim());
    }

    /** The selection was made on those patients, so the level rests on all of them being analysed. */
    void requireAllOf(EnrichmentInterim look) {
        double before = look.seen().isEmpty() ? 0 : look.seen().get(2).patients();
        double now = first.data().patients(Cells.KNOWN);
        Require.that(
                now >= before - Math.max(1, MISSED * before),
                "previous",
                "Stage 1 has " + Words.count((long) now, "patient") + ", but had " + (long) before
                        + " at the interim look. Keep all of them in the data, whatever was selected.");
    }

    /** Says where the finished stages are not as planned. */
    void check(RealStage second, Narrative narrative) {
        double share = first.data().patients(Cells.KNOWN)
                / (first.data().patients(Cells.KNOWN) + second.data().patients(Cells.KNOWN));
        if (Math.abs(share - design.interim()) > 0.05) {
            narrative.say(new EnrichmentFinding.WeightKept(share, design.interim()));
        }
        if (!first.data().inHazardRatios()) {
            return;
        }
        Integer events = design.stage1Events();
        if (events == null) {
            narrative.say(new EnrichmentFinding.FirstStageUnchecked((long) seen()));
        } else if (Math.abs(seen() - events) > Math.max(1, MISSED * events)) {
            throw new InvalidInputException(
                    "stage1_events",
                    "Stage 1's patients have " + Words.count((long) seen(), "event") + ", but were to be followed to "
                            + events
                            + ". The level holds only if that number was fixed before the selection. Cut their data at the date of the planned event, whenever stage 2 ends.");
        }
    }
}
