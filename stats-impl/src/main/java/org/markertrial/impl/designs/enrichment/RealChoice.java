package org.markertrial.impl.designs.enrichment;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.endpoint.Narrative;

/**
 * What a real trial went on with: what the user says was {@code given}, or else what the rule selects. Stage 2's patients
 * have no say in it, since a choice that they inform would not keep the level.
 */
record RealChoice(@Nullable Selection given, @Nullable Selection ruled) {
    /** {@code negatives} is whether stage 2 has any. */
    Selection of(boolean negatives, Narrative narrative) {
        Selection selected = given != null ? given : ruled;
        if (selected == null) {
            throw new InvalidInputException(
                    "selected",
                    "These data no longer show what the interim look saw. Give that analysis as `look`, or say what was `selected`: \"positive\", \"overall\" or \"both\".");
        }
        String choice = given != null
                ? "`selected` is \"" + Words.label(selected) + "\""
                : "By the rule the trial " + EnrichmentWords.option(selected);
        String remedy = given != null ? "" : " If the rule was overruled, say what was `selected`.";
        Require.that(
                selected != Selection.NONE, "selected", choice + ", but the data hold patients from stage 2." + remedy);
        Require.that(
                negatives || selected == Selection.POSITIVE,
                "selected",
                choice + ", but stage 2 has no marker-negative patients." + remedy);
        if (negatives && selected == Selection.POSITIVE) {
            narrative.say(choice + ", so stage 2's marker-negative patients are left out." + remedy);
        }
        if (ruled != null && ruled != selected) {
            narrative.say("The rule was overruled: by it, the trial " + EnrichmentWords.option(ruled)
                    + ". The level holds whatever is selected.");
        }
        return selected;
    }
}
