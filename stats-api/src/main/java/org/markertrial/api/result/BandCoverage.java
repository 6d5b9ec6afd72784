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
 * @param prior null unless the scenario is one. The {@code effect} is then at its centre, and {@code benefits} is whether that is likely.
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
        @Nullable String arm,
        @Nullable UnderPrior prior) {
    /** The chances that the band benefits, and that a claim covers it although that is false in the trial's own scenario. */
    public record UnderPrior(double benefit, double falseClaim) {}
}
