package org.markertrial.api.result;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.ResizeRule;

/**
 * What a design's rule makes of a real trial's size.
 *
 * @param of the hypothesis in whose patients the information is counted
 * @param factor the new size, as a multiple of the planned one
 * @param nPlanned with {@code n}, the patients to be randomised; null if the look does not know them
 * @param informationPlanned with {@code information}, that at the final analysis
 * @param powerPlanned with {@code power}, the conditional power of the claim's own test at each size; null for a blinded rule
 */
@RecordBuilder
public record Resize(
        String claim,
        String of,
        ResizeRule.By by,
        Decision decision,
        double factor,
        @Nullable Integer nPlanned,
        @Nullable Integer n,
        PlannedInformation.Unit unit,
        double informationPlanned,
        double information,
        @Nullable Double powerPlanned,
        @Nullable Double power)
        implements ResizeBuilder.With {
    /** What becomes of the size. */
    public enum Decision {
        /** The trial ends before the rule can act. */
        STOPPED,
        /** The conditional power is below the zone, so the size stays. */
        UNFAVOURABLE,
        /** The planned size is enough, or the claim's test has ended. */
        UNCHANGED,
        RAISED,
        /** It is raised to the most that the rule allows, which does not reach its aim. */
        CAPPED
    }
}
