package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.EnrichmentFinding.Mismatch;
import org.markertrial.impl.text.Narrative;

/** Reads a real trial's stages and what it went on with between them, and holds them against its plan. */
final class RealStages {
    /** The share of its planned events by which a cut may miss them, as dates and cleaning make it do. */
    private static final double MISSED = 0.02;

    final SelectionRule rule;
    final RealStage first;

    /** The patients of both stages who are analysed. */
    final Cohort cohort;

    /** Null at the interim look. */
    final @Nullable Sequel sequel;

    private final AdaptiveEnrichmentDesign design;
    private final InterimLook look;
    private final AnalysisOptions.Benefit benefit;

    /** What followed the interim look. {@code seenAtLook} is null if that is not known. */
    record Sequel(@Nullable EnrichmentInterim seenAtLook, Selection selected, RealStage second) {}

    RealStages(EnrichmentPlan plan, TrialData data, InterimLook look, AnalysisOptions options, Narrative narrative) {
        design = plan.design();
        this.look = look;
        benefit = options.benefit();
        Cohort everyone = Cohort.ofGroups(data, false);
        Variable marker = data.markers().get(0);
        Variable stage = Objects.requireNonNull(data.stage());
        rule = plan.selectionRule();
        List<Band> early = groups(data, stage, 1);
        Require.that(!early.isEmpty(), "stage", "The data hold no patients from stage 1.");
        first = RealStage.of(1, plan, everyone, options, narrative);
        Require.that(
                early.equals(Band.KNOWN),
                "data",
                "Stage 1 enrols everyone, but the data hold only one marker group from it; check the marker, `positive` and `stage`.");
        List<Band> late = groups(data, stage, 2);
        if (late.isEmpty()) {
            cohort = everyone;
            sequel = null;
            return;
        }
        Require.that(
                first.data().countsEvents() || plan.test().earlyRejections(first.data()) == 0,
                "stage",
                "Stage 1 crosses the efficacy boundary, so the trial ended at its interim look. Analyse stage 1 alone.");
        // The choice decides whom stage 2 counts, so nothing is said of its patients until that is known.
        EnrichmentInterim seenAtLook = seenAtLook();
        Selection selected =
                selected(seenAtLook == null ? null : seenAtLook.ruleSelects(), late.contains(Band.NEGATIVE), narrative);
        boolean enriched = selected == Selection.POSITIVE;
        Require.that(
                !enriched || late.contains(Band.POSITIVE),
                "selected",
                "The trial went on with marker-positive patients, but stage 2 has none. Check the marker, or say what was `selected`.");
        cohort = everyone.without(
                row -> enriched && stage.get(row) == 2 && marker.get(row) == 0, "marker-negative in stage 2");
        sequel = new Sequel(seenAtLook, selected, RealStage.of(2, plan, cohort, options, narrative));
    }

    /** The marker groups that a stage has patients in. */
    private static List<Band> groups(TrialData data, Variable stage, int number) {
        Variable marker = data.markers().get(0);
        return Band.KNOWN.stream()
                .filter(group -> IntStream.range(0, data.size())
                        .anyMatch(row ->
                                stage.get(row) == number && data.weight(row) > 0 && marker.get(row) == group.marker()))
                .toList();
    }

    /** What the look sees, and what is still to come. */
    EnrichmentInterim handedOn() {
        boolean survival = first.data().countsEvents();
        double seen = first.data().information(Cells.KNOWN);
        Double both = look.planned().get(Claims.OVERALL);
        double planned = both == null ? 0 : (double) Math.round(both);
        double events = design.stage1Events() != null ? design.stage1Events() : design.interim() * planned;
        double followed = survival ? Math.max(seen, events) : seen;
        Require.value(
                both == null || planned > followed,
                "planned",
                planned,
                "more than stage 1's " + Words.count(Math.round(followed), survival ? "event" : "patient"));
        double second =
                both != null ? planned - followed : Math.max(1, followed) * (1 - design.interim()) / design.interim();
        boolean unknown = survival && (design.stage1Events() == null || both == null);
        return interim(followed - seen, unknown ? 0 : second);
    }

    private EnrichmentInterim interim(double stillToCome, double secondStage) {
        return new EnrichmentInterim(
                rule.scale.measure(), benefit, rule.select(first.data()), first.seen(), stillToCome, secondStage);
    }

    /** A response's stage 1 is just what the look saw. Survival times have gone on since. */
    private @Nullable EnrichmentInterim seenAtLook() {
        EnrichmentInterim handed = look.firstStage();
        if (handed == null) {
            return first.data().countsEvents() ? null : interim(0, 0);
        }
        Require.that(
                handed.measure() == rule.scale.measure() && handed.benefit() == benefit,
                "previous",
                "The interim look was of another outcome, or took the other direction as `benefit`.");
        // The selection was made on those patients, so the level rests on all of them being analysed.
        double before = handed.seen().isEmpty() ? 0 : handed.seen().get(2).patients();
        double now = first.data().patients(Cells.KNOWN);
        Require.that(
                now >= before - Math.max(1, MISSED * before),
                "previous",
                "Stage 1 has " + Words.count((long) now, "patient") + ", but had " + (long) before
                        + " at the interim look. Keep all of them in the data, whatever was selected.");
        return handed;
    }

    /**
     * What the user says was selected, or else what the rule selects. {@code negatives} is whether stage 2 has any. Its
     * patients have no say in the choice, since one that they inform would not keep the level.
     */
    private Selection selected(@Nullable Selection ruled, boolean negatives, Narrative narrative) {
        boolean given = look.selected() != null;
        Selection selected = given ? look.selected() : ruled;
        if (selected == null) {
            throw new InvalidInputException(
                    "selected",
                    "These data no longer show what the interim look saw. Give that analysis as `look`, or say what was `selected`: \"positive\", \"overall\" or \"both\".");
        }
        Mismatch mismatch = new Mismatch(selected, given);
        Require.that(selected == Selection.POSITIVE || (!selected.stops() && negatives), "selected", mismatch.words());
        if (negatives && selected == Selection.POSITIVE) {
            narrative.say(mismatch);
        }
        if (ruled != null && ruled != selected) {
            narrative.say(new EnrichmentFinding.RuleOverruled(ruled));
        }
        return selected;
    }

    /** Says where the finished stages are not as planned. */
    void check(RealStage second, Narrative narrative) {
        double early = first.data().patients(Cells.KNOWN);
        double share = early / (early + second.data().patients(Cells.KNOWN));
        if (Math.abs(share - design.interim()) > 0.05) {
            narrative.say(new EnrichmentFinding.WeightKept(share, design.interim()));
        }
        if (!first.data().countsEvents()) {
            return;
        }
        long seen = (long) first.data().information(Cells.KNOWN);
        Integer events = design.stage1Events();
        if (events == null) {
            narrative.say(new EnrichmentFinding.FirstStageUnchecked(seen));
        } else if ((cohort.data().dates() == null ? Math.abs(seen - events) : events - seen)
                > Math.max(1, MISSED * events)) {
            // A cut that is made by date takes in every event of its day.
            throw new InvalidInputException(
                    "stage1_events",
                    "Stage 1's patients have " + Words.count(seen, "event") + ", but were to be followed to " + events
                            + ". The level holds only if that number was fixed before the selection. Cut their data at the date of the planned event, whenever stage 2 ends.");
        }
    }
}
