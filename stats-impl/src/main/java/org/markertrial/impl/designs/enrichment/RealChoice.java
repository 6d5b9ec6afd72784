package org.markertrial.impl.designs.enrichment;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.EnrichmentFinding.Mismatch;
import org.markertrial.impl.text.Narrative;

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
        if (selected == Selection.NONE || (!negatives && selected != Selection.POSITIVE)) {
            throw new InvalidInputException(
                    "selected",
                    new Mismatch(
                                    selected,
                                    given != null,
                                    selected == Selection.NONE ? Mismatch.Kind.NOT_STOPPED : Mismatch.Kind.NO_NEGATIVES)
                            .words());
        }
        if (negatives && selected == Selection.POSITIVE) {
            narrative.say(new Mismatch(selected, given != null, Mismatch.Kind.NEGATIVES_LEFT_OUT));
        }
        if (ruled != null && ruled != selected) {
            narrative.say(new EnrichmentFinding.RuleOverruled(ruled));
        }
        return selected;
    }
}
