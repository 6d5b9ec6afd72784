package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * One look of a planned trial, with the boundaries of the test that the trial is sized for. Counts are not rounded.
 *
 * @param look counted from 1
 * @param fraction the share of the trial's events, or patients, at which the look is made
 * @param n the patients enrolled by then
 * @param cumulativePower the chance that the test has crossed its efficacy boundary by this look
 * @param efficacyP with {@code inefficacyP}, the boundary as a one-sided p-value
 * @param efficacyEffect with {@code inefficacyEffect}, the boundary as an estimate: a hazard ratio or a difference
 * @param eventsPositive the events in marker-positive patients, if the test is theirs and others are enrolled too
 * @param claim the test's. In a graph each hypothesis has its rows, with its own events and its boundaries at the start.
 * @param size the row of the sizes, counted from 1, that the look belongs to
 * @param awaiting those of the {@code n} who are still within the {@code delay} of a binary or normal outcome; null if it has none
 */
public record PlannedLook(
        int look,
        double fraction,
        @Nullable Double events,
        double n,
        @Nullable Double time,
        @Nullable Double efficacyZ,
        @Nullable Double inefficacyZ,
        double cumulativePower,
        @Nullable Double efficacyP,
        @Nullable Double efficacyEffect,
        @Nullable Double inefficacyP,
        @Nullable Double inefficacyEffect,
        @Nullable Double eventsPositive,
        String claim,
        int size,
        @Nullable Double awaiting) {}
