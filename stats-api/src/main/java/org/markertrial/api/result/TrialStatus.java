package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.design.Design;

/**
 * Where a trial stands against its plan, with all its arms together.
 *
 * @param bands the marker's bands, and the patients without a result
 * @param prediction when the looks to come are expected
 * @param resize what a blinded rule makes of the size, on the data so far; null if there is none
 */
public record TrialStatus(
        Design design,
        Account account,
        List<Row> rows,
        List<Band> bands,
        List<Analysis.Prediction> prediction,
        List<Exclusion> excluded,
        CalendarResults calendar,
        @Nullable Resize resize)
        implements Result {
    /** What a row counts. */
    public enum Quantity {
        PATIENTS,
        EVENTS,
        OUTCOMES
    }

    /**
     * The randomised patients, or one population's events or known outcomes.
     *
     * @param plannedByNow what the plan expects by the date of the cut
     * @param planned what it has in the end
     * @param reachable what the trial's patients are expected to give, if they are followed for as long as it takes
     */
    public record Row(
            Quantity quantity,
            String of,
            double seen,
            @Nullable Double plannedByNow,
            @Nullable Double planned,
            @Nullable Double reachable) {}

    /**
     * The patients in one band of the marker.
     *
     * @param share of those who have a result; for those who have none, of all
     */
    public record Band(
            String band,
            long patients,
            double share,
            @Nullable Double plannedShare) {}

    public TrialStatus {
        rows = List.copyOf(rows);
        bands = List.copyOf(bands);
        prediction = List.copyOf(prediction);
        excluded = List.copyOf(excluded);
    }
}
