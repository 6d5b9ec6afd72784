package org.markertrial.api;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * How large a trial is. With events alone, it enrols the patients expected to give them by the end of follow-up, and
 * more if those could never give them.
 *
 * @param n patients randomised
 * @param events events in all patients at which the trial is analysed, instead of at a calendar time
 * @param eventsPositive the same, counted in marker-positive patients
 */
public record TrialSize(
        @Nullable Integer n,
        @Nullable Integer events,
        @Nullable Integer eventsPositive) {
    public TrialSize {
        Require.that(
                n != null || events != null || eventsPositive != null,
                "n",
                "Give the trial's size: `n`, or for a survival endpoint `events` or `events_positive`.");
        Require.that(
                events == null || eventsPositive == null, "events", "Give `events` or `events_positive`, not both.");
        if (n != null) {
            Require.between("n", n, 2, Limits.TRIAL_SIZE);
        }
        if (events != null) {
            Require.between("events", events, 1, Limits.TRIAL_SIZE);
        }
        if (eventsPositive != null) {
            Require.between("events_positive", eventsPositive, 1, Limits.TRIAL_SIZE);
        }
    }

    public static TrialSize of(int n) {
        return new TrialSize(n, null, null);
    }

    public TrialSize withN(@Nullable Integer value) {
        return new TrialSize(value, events, eventsPositive);
    }

    public TrialSize withEvents(@Nullable Integer value) {
        return new TrialSize(n, value, eventsPositive);
    }

    public TrialSize withEventsPositive(@Nullable Integer value) {
        return new TrialSize(n, events, value);
    }
}
