package org.markertrial.api.data;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis.Measure;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * Where a monitored trial stands. Information is counted in events for a survival endpoint and in patients otherwise.
 * A design whose one test is of all patients takes their number for both groups. After the first look, use the
 * {@code nextLook} of the last analysis.
 *
 * @param planned the information planned for the final analysis
 * @param earlier the information at each earlier look; without any, the planned looks before this one are assumed
 * @param reached the information now; needed for published estimates, and counted from patient data
 * @param last whether this is the final analysis, which spends all the level that is left
 * @param positiveCrossed whether the positives crossed their efficacy boundary at an earlier look
 * @param negativeStopped whether the negatives were stopped for inefficacy at an earlier look
 * @param first whether this is the trial's first look, although earlier ones were planned
 * @param decided the tests that ended at earlier looks
 * @param measure the scale of the earlier looks, if it is known; this one must have it too
 */
@RecordBuilder
public record InterimLook(
        ByMarker planned,
        SeriesByMarker earlier,
        @Nullable ByMarker reached,
        boolean last,
        boolean positiveCrossed,
        boolean negativeStopped,
        boolean first,
        List<Decided> decided,
        @Nullable Measure measure,
        Recruitment recruitment)
        implements InterimLookBuilder.With {
    /** Why a test ended. */
    public enum Reason {
        EFFICACY,
        INEFFICACY,
        /** It reached its planned information, and was not significant. */
        COMPLETE
    }

    /**
     * A test that has ended.
     *
     * @param look the place in {@code earlier}, from 1, of the look at which it did
     * @param adjusted its estimates at that look
     */
    public record Decided(
            Claim claim, Reason reason, int look, @Nullable Adjusted adjusted) {}

    public InterimLook {
        decided = List.copyOf(decided);
        int looks = Math.min(earlier.positive().size(), earlier.negative().size());
        decided.forEach(test -> Require.between("decided", test.look(), 1, looks));
        Require.positive("planned", planned.positive());
        Require.positive("planned", planned.negative());
        requireOrder(earlier.positive());
        requireOrder(earlier.negative());
        Require.that(
                Math.max(earlier.positive().size(), earlier.negative().size()) <= Limits.LOOKS,
                "earlier",
                "A trial can have at most " + Limits.LOOKS + " `earlier` looks.");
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

    /** A group that has stopped, or has not begun, adds nothing from one look to the next. */
    private static void requireOrder(List<Double> earlier) {
        double before = 0;
        for (double value : earlier) {
            Require.value(
                    value >= before && Double.isFinite(value),
                    "earlier",
                    value,
                    "in increasing order, and so at least " + Words.exact(before));
            before = value;
        }
    }

    /** A look at a trial that has kept to its plan so far. */
    public static InterimLook of(ByMarker planned) {
        return new InterimLook(
                planned,
                new SeriesByMarker(List.of(), List.of()),
                null,
                false,
                false,
                false,
                false,
                List.of(),
                null,
                Recruitment.UNKNOWN);
    }

    /** The same, with the information and the patients of a size or a power. */
    public static InterimLook of(PlannedInformation planned) {
        Map<String, Double> last = planned.atEnd();
        double first = last.values().iterator().next();
        return of(new ByMarker(last.getOrDefault("positive", first), last.getOrDefault("negative", first)))
                .withRecruitment(new Recruitment(null, planned.n(), null, null));
    }

    /** The same look in a trial that did not follow the inefficacy boundaries that were crossed at the look before. */
    public InterimLook overruled() {
        List<Decided> kept = decided.stream()
                .filter(test -> test.reason() != Reason.INEFFICACY
                        || test.look() < earlier.positive().size())
                .toList();
        return withDecided(kept);
    }
}
