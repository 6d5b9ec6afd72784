package org.markertrial.api;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * When a survival trial is analysed: at the first moment when all the given conditions hold, and no later than
 * {@code maxTime}.
 *
 * @param events events in all patients
 * @param eventsPositive events in marker-positive patients
 * @param time the time since accrual began
 * @param followUp the time since accrual ended; the scenario's own is not used
 */
public record Cut(
        @Nullable Integer events,
        @Nullable Integer eventsPositive,
        @Nullable Double time,
        @Nullable Double followUp,
        @Nullable Double maxTime) {
    public Cut {
        Require.that(
                events != null || eventsPositive != null || time != null || followUp != null,
                "cut",
                "`cut` needs a condition: `events`, `events_positive`, `time` or `follow_up`.");
        Require.countIfGiven("events", events, 1);
        Require.countIfGiven("events_positive", eventsPositive, 1);
        Require.ifGiven("time", time, Require::positive);
        Require.ifGiven("follow_up", followUp, Require::notNegative);
        Require.ifGiven("max_time", maxTime, Require::positive);
    }

    /** Whether its only condition is one number of events, from which the patients can be found. */
    boolean eventsAlone() {
        return (events == null || eventsPositive == null) && time == null && followUp == null && maxTime == null;
    }
}
