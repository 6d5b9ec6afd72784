package org.markertrial.api;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * When a trial is analysed: at the first moment when all the given conditions hold, and no later than
 * {@code maxTime}.
 *
 * @param events events in all patients
 * @param eventsPositive events in marker-positive patients
 * @param time the time since accrual began
 * @param followUp the time since accrual ended; the scenario's own is not used
 * @param eventsOf the events of hypotheses, by name. Those of a binary or normal endpoint are its known outcomes.
 */
public record Cut(
        @Nullable Integer events,
        @Nullable Integer eventsPositive,
        @Nullable Double time,
        @Nullable Double followUp,
        @Nullable Double maxTime,
        Map<String, Integer> eventsOf) {
    public Cut {
        eventsOf = Collections.unmodifiableMap(new TreeMap<>(eventsOf));
        eventsOf.values().forEach(count -> Require.countIfGiven("events", count, 1));
        Require.that(
                events == null || eventsOf.isEmpty(),
                "events",
                "Name the hypothesis of every number in `events`, or give one number alone.");
        Require.that(
                events != null || eventsPositive != null || time != null || followUp != null || !eventsOf.isEmpty(),
                "cut",
                "`cut` needs a condition: `events`, `events_positive`, `time` or `follow_up`.");
        Require.countIfGiven("events", events, 1);
        Require.countIfGiven("events_positive", eventsPositive, 1);
        Require.ifGiven("time", time, Require::positive);
        Require.ifGiven("follow_up", followUp, Require::notNegative);
        Require.ifGiven("max_time", maxTime, Require::positive);
    }

    /** One that names no hypothesis. */
    public Cut(
            @Nullable Integer events,
            @Nullable Integer eventsPositive,
            @Nullable Double time,
            @Nullable Double followUp,
            @Nullable Double maxTime) {
        this(events, eventsPositive, time, followUp, maxTime, Map.of());
    }

    public static Cut atTime(double time) {
        return new Cut(null, null, time, null, null);
    }

    public static Cut atEvents(int events) {
        return new Cut(events, null, null, null, null);
    }

    public static Cut atEvents(String hypothesis, int events) {
        return new Cut(null, null, null, null, null, Map.of(hypothesis, events));
    }

    /** Whether it comes no later than another cut, whatever happens in the trial. */
    public boolean noLaterThan(Cut other) {
        boolean capped = maxTime != null
                && other.time != null
                && maxTime <= other.time
                && (other.maxTime == null || maxTime <= other.maxTime);
        return capped
                || (within(events, other.events)
                        && within(eventsPositive, other.eventsPositive)
                        && within(time, other.time)
                        && within(followUp, other.followUp)
                        && (other.maxTime == null || (maxTime != null && maxTime <= other.maxTime))
                        && eventsOf.entrySet().stream()
                                .allMatch(own -> within(own.getValue(), other.eventsOf.get(own.getKey()))));
    }

    private static boolean within(@Nullable Number own, @Nullable Number other) {
        return own == null || (other != null && own.doubleValue() <= other.doubleValue());
    }

    /** Whether its only condition is one number of events, from which the patients can be found. */
    boolean eventsAlone() {
        return (events == null ? 0 : 1) + (eventsPositive == null ? 0 : 1) + eventsOf.size() == 1
                && time == null
                && followUp == null
                && maxTime == null;
    }
}
