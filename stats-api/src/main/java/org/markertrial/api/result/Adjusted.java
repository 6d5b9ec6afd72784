package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * One test's estimates, allowing for the interim looks. Until the test has ended, it has only its repeated interval.
 *
 * <p>After adaptive enrichment the estimate and its interval are conditional on the selection, the p-value is the closed
 * test's, and there is no repeated interval.
 *
 * @param estimate median-unbiased, with the interval and the p-value of the stage-wise ordering
 * @param repeatedLow with {@code repeatedHigh}, an interval that holds at every look together
 * @param exact whether nothing but the test's own efficacy boundary could have ended it sooner, so that the figures are exact in large samples
 */
public record Adjusted(
        String claim,
        @Nullable Double estimate,
        @Nullable Double confLow,
        @Nullable Double confHigh,
        @Nullable Double pValue,
        @Nullable Double repeatedLow,
        @Nullable Double repeatedHigh,
        boolean exact) {}
