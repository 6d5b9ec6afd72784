package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * The chance of one choice at the interim look, and what a trial that makes it is expected to take.
 *
 * @param n the patients of both stages, as planned
 * @param stdError the Monte Carlo standard error of a simulated chance
 * @param duration the time from the start of accrual to the last analysis
 */
public record SelectionChance(
        int n,
        Selection population,
        double probability,
        @Nullable Double stdError,
        double patients,
        double screened,
        @Nullable Double events,
        @Nullable Double duration) {}
