package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * What a monitored trial takes on average, if it follows every boundary.
 *
 * @param earlyStop the chance that the whole trial ends at an interim look
 * @param size the row of the sizes, counted from 1, that this belongs to
 */
public record ExpectedSize(
        Under under,
        double n,
        @Nullable Double events,
        @Nullable Double duration,
        double earlyStop,
        int size) {
    /** The null hypothesis of the test that is sized, or the scenario. */
    public enum Under {
        NULL,
        ALTERNATIVE
    }
}
