package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cut-offs of a threshold analysis.
 *
 * @param cutoff the estimate for each marker
 * @param profile the statistic in each candidate subset
 * @param benefit the bootstrap chance that a patient with each value lies beyond the cut-off
 * @param region for several markers, the most frequent bootstrap estimates that together reach the confidence level
 * @param degenerateResamples bootstrap samples that gave no estimate
 */
public record Threshold(
        List<Cutoff> cutoff,
        List<Candidate> profile,
        List<Benefit> benefit,
        List<RegionPoint> region,
        long degenerateResamples)
        implements Analysis.Details {
    /** The subset is {@code marker side estimate}, such as {@code ap > 33}; the percentile is the share at or below it. */
    public record Cutoff(
            String marker,
            String side,
            double estimate,
            @Nullable Double confLow,
            @Nullable Double confHigh,
            double percentile) {}

    /**
     * A subset, by its cut-off for each marker, with its likelihood-ratio chi-square and the estimation model's fit.
     *
     * @param events the events or responders; 0 for a normal outcome
     * @param hazardRatio 1 where there is no estimate, and NaN for an outcome that is not a time
     * @param estimate the effect in the subset, on the scale of the analysis
     */
    public record Candidate(
            double cutoff,
            @Nullable Double cutoff2,
            @Nullable Double cutoff3,
            int patients,
            int events,
            double statistic,
            double hazardRatio,
            @Nullable Double logLikelihood,
            @Nullable Double estimate) {}

    /** One step of the probability-of-benefit curve, with its double-bootstrap band. */
    public record Benefit(
            String marker,
            double value,
            double probability,
            @Nullable Double confLow,
            @Nullable Double confHigh) {}

    /** One combination of cut-offs, and the share of resamples that chose it. */
    public record RegionPoint(
            double cutoff, double cutoff2, @Nullable Double cutoff3, double share) {}

    public Threshold {
        cutoff = List.copyOf(cutoff);
        profile = List.copyOf(profile);
        benefit = List.copyOf(benefit);
        region = List.copyOf(region);
    }
}
