package org.markertrial.impl.enrichment;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.trial.Narrative;

/** Works out what a real trial went on with, from what the user says, what the rule selects and whom stage 2 enrolled. */
record RealChoice(
        AdaptiveEnrichmentDesign design,
        @Nullable Selection given,
        @Nullable Selection ruled,
        Narrative narrative) {
    Selection of(RealStage second) {
        boolean everyone = second.has(Claim.NEGATIVE);
        Selection selected = given != null ? checked(given, everyone) : inferred(everyone);
        if (ruled != null && ruled != selected) {
            narrative.say("The rule was overruled: by it, the trial " + EnrichmentWords.option(ruled)
                    + ". The level holds whatever is selected.");
        }
        return selected;
    }

    private Selection checked(Selection selected, boolean everyone) {
        Require.that(
                selected != Selection.NONE,
                "selected",
                "`selected` is \"none\", but the data hold patients from stage 2.");
        Require.that(
                everyone || selected == Selection.POSITIVE,
                "selected",
                "`selected` is \"" + Words.label(selected) + "\", but stage 2 has no marker-negative patients.");
        if (everyone && selected == Selection.POSITIVE) {
            narrative.say("Stage 2's marker-negative patients take no part in the test.");
        }
        return selected;
    }

    /** The data show whether negatives went on, but not which hypotheses did. */
    private Selection inferred(boolean everyone) {
        if (!everyone) {
            return Selection.POSITIVE;
        }
        if (ruled != null && ruled.keeps(Claim.OVERALL)) {
            return ruled;
        }
        Selection assumed = ruled == null && design.threshold() == null ? Selection.OVERALL : Selection.BOTH;
        narrative.warn(
                Notice.Code.SELECTION_ASSUMED,
                "Stage 2 has marker-negative patients, "
                        + (ruled == null ? "and the interim look's estimates are not known" : "against the rule")
                        + ", so it is assumed that the trial " + EnrichmentWords.option(assumed)
                        + ". Give what was decided at the look as `selected`.");
        return assumed;
    }
}
