package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * The chance that some claim on an endpoint covers one band.
 *
 * @param stdError the Monte Carlo standard error of a simulated chance
 * @param effect the band's true effect: a difference, or a hazard ratio averaged over the trial
 * @param benefits whether the band's patients gain anything on this endpoint
 * @param design in a comparison, the design's name
 * @param arm that which is compared with control, if there are several
 */
public record BandCoverage(
        String band,
        String endpoint,
        double probability,
        @Nullable Double stdError,
        @Nullable Double effect,
        boolean benefits,
        @Nullable Integer n,
        @Nullable String design,
        @Nullable String arm) {}
