package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * How large a trial is. With events alone, it enrols the patients expected to give them by the end of follow-up, and
 * more if those could never give them.
 *
 * @param n patients randomised
 * @param events events in all patients at which the trial is analysed, instead of at a calendar time
 * @param eventsPositive the same, counted in marker-positive patients
 * @param nPositive a fixed number of the patients who are marker-positive, by quota
 * @param cut when the trial is analysed, in place of a single number of events
 */
@RecordBuilder
public record TrialSize(
        @Nullable Integer n,
        @Nullable Integer events,
        @Nullable Integer eventsPositive,
        @Nullable Integer nPositive,
        @Nullable Cut cut)
        implements TrialSizeBuilder.With {
    public TrialSize {
        Require.that(
                n != null || events != null || eventsPositive != null || cut != null,
                "n",
                "Give the trial's size: `n`, or for a survival endpoint `events` or `events_positive`.");
        Require.that(
                events == null || eventsPositive == null, "events", "Give `events` or `events_positive`, not both.");
        Require.countIfGiven("n", n, 2);
        Require.countIfGiven("events", events, 1);
        Require.countIfGiven("events_positive", eventsPositive, 1);
        if (cut != null) {
            Require.that(
                    events == null && eventsPositive == null,
                    "cut",
                    "Give `events` and `events_positive` inside `cut`, not beside it.");
            Require.that(n != null || cut.eventsAlone(), "n", "This `cut` needs `n`, the patients to be randomised.");
        }
        if (nPositive != null) {
            Require.that(n != null, "n", "`n_positive` needs `n`, the patients to be randomised in all.");
            Require.between("n_positive", nPositive, 1, Objects.requireNonNull(n));
        }
    }

    public static TrialSize of(int n) {
        return new TrialSize(n, null, null, null, null);
    }
}
