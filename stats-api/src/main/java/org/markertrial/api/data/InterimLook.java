package org.markertrial.api.data;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * Where a monitored trial stands. Information is counted in events for a survival endpoint and in patients otherwise.
 * A threshold design monitors all patients together, and takes one number for both groups.
 *
 * @param planned the information planned for the final analysis
 * @param earlier the information at each earlier look; without any, the planned looks before this one are assumed
 * @param reached the information now; needed for published estimates, and counted from patient data
 * @param last whether this is the final analysis, which spends all the level that is left
 * @param positiveCrossed whether the positives crossed their efficacy boundary at an earlier look
 * @param negativeStopped whether the negatives were stopped for inefficacy at an earlier look
 * @param first whether this is the trial's first look, although earlier ones were planned
 */
public record InterimLook(
        ByMarker planned,
        SeriesByMarker earlier,
        @Nullable ByMarker reached,
        boolean last,
        boolean positiveCrossed,
        boolean negativeStopped,
        boolean first) {
    public InterimLook {
        Require.positive("planned", planned.positive());
        Require.positive("planned", planned.negative());
        Require.increasing("earlier", earlier.positive());
        Require.increasing("earlier", earlier.negative());
        Require.between(
                "earlier",
                Math.max(earlier.positive().size(), earlier.negative().size()),
                0,
                Limits.LOOKS);
        Require.that(
                !first
                        || (earlier.positive().isEmpty()
                                && earlier.negative().isEmpty()
                                && !positiveCrossed
                                && !negativeStopped),
                "first",
                "`first` says that there was no earlier look, so it cannot go with `earlier`, `positive_crossed` or `negative_stopped`.");
        if (reached != null) {
            Require.positive("reached", reached.positive());
            Require.positive("reached", reached.negative());
        }
    }

    /** A look that follows the earlier ones: those given, or else those planned. */
    public InterimLook(
            ByMarker planned,
            SeriesByMarker earlier,
            @Nullable ByMarker reached,
            boolean last,
            boolean positiveCrossed,
            boolean negativeStopped) {
        this(planned, earlier, reached, last, positiveCrossed, negativeStopped, false);
    }

    /** A look at a trial that has kept to its plan so far. */
    public static InterimLook of(ByMarker planned) {
        return new InterimLook(planned, new SeriesByMarker(List.of(), List.of()), null, false, false, false);
    }

    public InterimLook withEarlier(SeriesByMarker value) {
        return new InterimLook(planned, value, reached, last, positiveCrossed, negativeStopped, first);
    }

    public InterimLook withReached(@Nullable ByMarker value) {
        return new InterimLook(planned, earlier, value, last, positiveCrossed, negativeStopped, first);
    }

    public InterimLook withLast(boolean value) {
        return new InterimLook(planned, earlier, reached, value, positiveCrossed, negativeStopped, first);
    }

    public InterimLook withPositiveCrossed(boolean value) {
        return new InterimLook(planned, earlier, reached, last, value, negativeStopped, first);
    }

    public InterimLook withNegativeStopped(boolean value) {
        return new InterimLook(planned, earlier, reached, last, positiveCrossed, value, first);
    }

    public InterimLook withFirst(boolean value) {
        return new InterimLook(planned, earlier, reached, last, positiveCrossed, negativeStopped, value);
    }
}
