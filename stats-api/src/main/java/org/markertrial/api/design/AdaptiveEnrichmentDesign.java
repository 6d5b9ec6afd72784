package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/**
 * A trial in two stages. Stage 1 enrols everyone, and an interim look chooses whom stage 2 enrols and which hypotheses
 * it tests. Each stage's one-sided p-values are joined by the inverse-normal method, in a closed test.
 *
 * @param interim stage 1's share of the patients, and its weight in the combination
 * @param threshold the bars of the rule {@link Rule#THRESHOLD}
 * @param stage1Events for survival, the events to which stage 1's patients are followed, whatever is selected; null
 *     for those that they are expected to have when a trial that never enriched would be analysed
 * @param interimMaturity for survival, the share of those events that the interim look waits for, with accrual paused;
 *     null for no wait, unless the patients all enter at once
 * @param monitoring how the look may make a claim, and change the size; null if it only selects. Its one look is at {@code interim}.
 */
@RecordBuilder
public record AdaptiveEnrichmentDesign(
        double interim,
        Rule selection,
        @Nullable Bars threshold,
        IntersectionTest intersectionTest,
        double alpha,
        double pTreated,
        Randomization randomization,
        Ties ties,
        @Nullable Integer stage1Events,
        @Nullable Double interimMaturity,
        TwoArmTest test,
        @Nullable Monitoring monitoring)
        implements Design, AdaptiveEnrichmentDesignBuilder.With {
    /** How the interim look chooses. */
    public enum Rule {
        /** Positives or all patients, whichever has the better estimate; positives, if they tie. */
        BEST,
        /** By which estimates are better than their bars. */
        THRESHOLD
    }

    /** The test that neither positives nor all patients benefit. */
    public enum IntersectionTest {
        SIMES,
        BONFERRONI,
        SPIESSENS_DEBOIS
    }

    /**
     * The differences, or hazard ratios, that the interim estimates must beat. The positives' bar keeps their
     * hypothesis. That of all patients is kept by the other, which is for the negatives' estimate or the overall one.
     * An infinite bar always keeps its hypothesis, or never does.
     */
    public record Bars(
            double positive,
            @Nullable Double negative,
            @Nullable Double overall) {
        public Bars {
            Require.that(
                    (negative == null) != (overall == null),
                    "threshold",
                    "`threshold` must have a bar for `positive`, and one for either `negative` or `overall`.");
            double other = negative != null ? negative : Objects.requireNonNull(overall);
            Require.value(!Double.isNaN(positive) && !Double.isNaN(other), "threshold", Double.NaN, "a number");
        }

        /** A bar for each marker group. */
        public static Bars byGroup(double positive, double negative) {
            return new Bars(positive, negative, null);
        }

        /** A bar for each population. */
        public static Bars byPopulation(double positive, double overall) {
            return new Bars(positive, null, overall);
        }

        /** The bar that keeps the hypothesis of all patients. */
        public double other() {
            return negative != null ? negative : Objects.requireNonNull(overall);
        }
    }

    public AdaptiveEnrichmentDesign {
        Require.share("interim", interim);
        TestChecks.requireGeneral(test, "an adaptive enrichment design");
        Require.level("alpha", alpha);
        Require.share("p_treated", pTreated);
        Blocks.require(randomization, "p_treated", pTreated);
        Require.that(
                selection != Rule.THRESHOLD || threshold != null,
                "threshold",
                "`threshold` is missing: give the bar that each marker group's estimate must beat.");
        Require.that(
                selection == Rule.THRESHOLD || threshold == null,
                "threshold",
                "`threshold` needs `selection` = \"threshold\".");
        Require.countIfGiven("stage1_events", stage1Events, 1);
        Require.ifGiven("interim_maturity", interimMaturity, Require::probability);
        if (monitoring != null) {
            Require.that(
                    monitoring.cuts().isEmpty() && monitoring.count() == 2,
                    "monitoring",
                    "An adaptive enrichment design has one interim look, so the `looks` of its `monitoring` must be one fraction.");
            Require.that(
                    monitoring.looks().get(0) == interim,
                    "monitoring",
                    "`interim` is " + Words.exact(interim) + ", but `monitoring` has its look at "
                            + Words.exact(monitoring.looks().get(0))
                            + ". They are the same look, so leave `interim` out.");
            Require.that(
                    !monitoring.stopsForInefficacy(),
                    "inefficacy",
                    "An adaptive enrichment design stops for inefficacy by its `threshold`, so its `monitoring` takes no such boundary.");
        }
    }

    /** The better estimate is selected half way, with Simes's test. */
    public static AdaptiveEnrichmentDesign defaults() {
        return new AdaptiveEnrichmentDesign(
                0.5,
                Rule.BEST,
                null,
                IntersectionTest.SIMES,
                0.025,
                0.5,
                Randomization.SIMPLE,
                Ties.EFRON,
                null,
                null,
                TwoArmTest.AUTO,
                null);
    }

    /** Any monitoring moves with the look. */
    @Override
    public AdaptiveEnrichmentDesign withInterim(double value) {
        return with(design ->
                design.interim(value).monitoring(monitoring == null ? null : monitoring.withLooks(List.of(value))));
    }

    @Override
    public AdaptiveEnrichmentDesign withPTreated(double value) {
        return AdaptiveEnrichmentDesignBuilder.With.super.withPTreated(value);
    }

    /** The look moves to that of the monitoring. */
    @Override
    public AdaptiveEnrichmentDesign withMonitoring(@Nullable Monitoring value) {
        return with(design -> design.interim(
                        value == null || value.looks().isEmpty()
                                ? interim
                                : value.looks().get(0))
                .monitoring(value));
    }

    /** Selects by these bars or, if there are none, by the better estimate. */
    @Override
    public AdaptiveEnrichmentDesign withThreshold(@Nullable Bars value) {
        return with(design ->
                design.selection(value == null ? Rule.BEST : Rule.THRESHOLD).threshold(value));
    }
}
