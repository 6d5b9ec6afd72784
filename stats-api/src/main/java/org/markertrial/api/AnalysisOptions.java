package org.markertrial.api;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.scenario.Assay;

/**
 * What an analysis needs beyond the design and the data.
 *
 * @param sensitivity with {@code specificity}, the assay's known accuracy; below 1, estimates are corrected for it
 * @param look where a monitored trial stands; without it, this is the final analysis after the looks as planned
 * @param seed for permutations and bootstraps
 */
public record AnalysisOptions(
        Benefit benefit,
        double sensitivity,
        double specificity,
        @Nullable InterimLook look,
        long seed) {
    /** Which outcomes are good: {@code LOWER} for a harmful response, or for the time to a good event. */
    public enum Benefit {
        HIGHER,
        LOWER
    }

    public AnalysisOptions {
        Assay.checkAccuracy(sensitivity, specificity);
    }

    public static AnalysisOptions defaults() {
        return new AnalysisOptions(Benefit.HIGHER, 1, 1, null, 1);
    }

    public AnalysisOptions withBenefit(Benefit value) {
        return new AnalysisOptions(value, sensitivity, specificity, look, seed);
    }

    public AnalysisOptions withSensitivity(double value) {
        return new AnalysisOptions(benefit, value, specificity, look, seed);
    }

    public AnalysisOptions withSpecificity(double value) {
        return new AnalysisOptions(benefit, sensitivity, value, look, seed);
    }

    public AnalysisOptions withLook(@Nullable InterimLook value) {
        return new AnalysisOptions(benefit, sensitivity, specificity, value, seed);
    }

    public AnalysisOptions withSeed(long value) {
        return new AnalysisOptions(benefit, sensitivity, specificity, look, value);
    }
}
