package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * One box of a design's schema.
 *
 * @param mean the response rate or the mean outcome; for survival, the chance that the event is seen
 */
public record ExpectedCell(
        @Nullable String arm, String marker, String treatment, double share, double patients, double mean) {}
