package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;

/**
 * The best allocation ratios.
 *
 * @param design the design with those ratios
 * @param rows the design as given, then the optimum
 * @param surface the power over a grid of ratios, at the size of the rows
 * @param weights for a graph, whose weights are what is optimised
 * @param bands the chance that a claim of the optimal design covers each band
 */
public record Optimum(
        Design design,
        Account account,
        List<Row> rows,
        List<Point> surface,
        List<Weight> weights,
        List<BandCoverage> bands)
        implements Result {
    /** One hypothesis's weight at the start, with the chance that it is rejected. */
    public record Weight(String claim, double givenWeight, double weight, double givenPower, double power) {}
    /**
     * An allocation; its figures are null where it cannot test the hypothesis.
     *
     * @param nExact the patients that it needs for the stated power
     * @param n the size at which power and responders are compared
     */
    public record Row(
            String allocation,
            @Nullable Double pUnguided,
            @Nullable Double pTreated,
            @Nullable Double nExact,
            @Nullable Integer n,
            @Nullable Double power,
            @Nullable Double responders,
            @Nullable Tuning enrichment) {

        /** For a design that does not select a population. */
        public Row(
                String allocation,
                @Nullable Double pUnguided,
                @Nullable Double pTreated,
                @Nullable Double nExact,
                @Nullable Integer n,
                @Nullable Double power,
                @Nullable Double responders) {
            this(allocation, pUnguided, pTreated, nExact, n, power, responders, null);
        }
    }

    /**
     * The settings of an adaptive enrichment design, and how it does if the scenario is wrong.
     *
     * @param ifOnlyPositives the chance of a claim if negatives gain nothing
     * @param ifAllGain the chance of the overall claim if negatives gain as much as positives
     * @param stopIfNone the chance of stopping at the interim look if nobody gains
     */
    public record Tuning(
            double interim,
            @Nullable Double barPositive,
            @Nullable Double barNegative,
            @Nullable Double barOverall,
            double ifOnlyPositives,
            double ifAllGain,
            double stopIfNone) {}

    /** The power at one pair of ratios, or at one timing of an interim look. */
    public record Point(
            @Nullable Double pUnguided,
            @Nullable Double pTreated,
            double power,
            @Nullable Tuning enrichment) {}

    public Optimum {
        rows = List.copyOf(rows);
        surface = List.copyOf(surface);
        weights = List.copyOf(weights);
        bands = List.copyOf(bands);
    }
}
