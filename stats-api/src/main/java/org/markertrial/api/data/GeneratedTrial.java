package org.markertrial.api.data;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Selection;

/**
 * One simulated trial's patients.
 *
 * @param data ready for analysis, with the strata of the randomisation. A patient whose response is not known has a weight of 0.
 * @param factors for each of the scenario's factors, every patient's level, counted from 0
 * @param entry the calendar times of entry, in a trial that has a calendar and whose rows are in that order
 * @param bands for a graph, every endpoint of these patients, of which {@code data} is one
 * @param selected for adaptive enrichment, what the interim look chose
 */
public record GeneratedTrial(
        TrialData data,
        List<Variable> factors,
        @Nullable Variable entry,
        @Nullable BandData bands,
        @Nullable Selection selected) {

    public GeneratedTrial {
        factors = List.copyOf(factors);
    }
}
