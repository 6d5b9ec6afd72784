package org.markertrial.impl.planning;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.model.TrialModel;

/** A design with claims of its own naming, in a comparison. */
public interface Entrant {
    /** Its rows, and the chance that it covers each band. */
    record Entry(List<Comparison.Row> rows, List<BandCoverage> bands, List<Notice> warnings) {}

    /** The band of two that it treats as marker-positive, if it singles one out. */
    Optional<String> favouredBand();

    /** The endpoint of its first hypothesis. */
    String endpoint();

    /**
     * Works out its rows.
     *
     * @param name gives its label in the table, from its name
     * @param positive the band that the other designs take as marker-positive, if they can take the scenario
     */
    Entry enter(
            TrialModel scenario,
            CompareOptions options,
            UnaryOperator<String> name,
            Optional<String> positive,
            Execution execution);
}
