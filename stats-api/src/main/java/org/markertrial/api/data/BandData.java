package org.markertrial.api.data;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;

/**
 * The patients of a trial whose marker has several bands. Each endpoint has its own rows, so a patient who lacks one
 * outcome still counts for the others.
 */
public record BandData(List<String> bands, List<Outcome> outcomes) implements TrialEvidence {
    /**
     * One endpoint's patients.
     *
     * @param data its one marker is each patient's place in {@code bands}, counted from 1, or is missing
     */
    public record Outcome(String endpoint, TrialData data, AnalysisOptions.Benefit benefit) {}

    public BandData {
        bands = Require.names("bands", Require.some("bands", bands, Limits.BANDS));
        outcomes = Require.some("endpoints", outcomes, Limits.HYPOTHESES);
        Require.names("endpoints", outcomes.stream().map(Outcome::endpoint).toList());
        for (Outcome outcome : outcomes) {
            Require.that(
                    outcome.data().markers().size() == 1, "marker", "Only a threshold design takes several markers.");
            for (double band : outcome.data().markers().get(0).toArray()) {
                if (!Double.isNaN(band) && (band < 1 || band > bands.size() || band != Math.rint(band))) {
                    Require.value(false, "marker", band, "the number of a band, from 1 to " + bands.size());
                }
            }
        }
    }
}
