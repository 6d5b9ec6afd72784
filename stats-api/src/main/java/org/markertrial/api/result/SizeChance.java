package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * The chance of one decision on the size, and what the trials that make it take on average.
 *
 * @param n the planned patients
 * @param power the share of those trials that make the claim which the rule serves
 */
public record SizeChance(
        int n,
        Resize.Decision decision,
        double probability,
        double stdError,
        double patients,
        @Nullable Double events,
        double power) {}
