package org.markertrial.api.data;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Selection;

/**
 * What the interim look of an adaptive enrichment trial saw. Information is counted in patients, or for survival in events.
 *
 * @param seen positives, negatives and all patients, in that order; empty unless each has a finite estimate
 * @param stillToCome the information that stage 1's patients have yet to give
 * @param secondStage the information that stage 2 is planned to give; 0 if that is not known
 */
public record EnrichmentInterim(
        Analysis.Measure measure,
        AnalysisOptions.Benefit benefit,
        Selection ruleSelects,
        List<Seen> seen,
        double stillToCome,
        double secondStage) {
    public EnrichmentInterim withSecondStage(double information) {
        return new EnrichmentInterim(measure, benefit, ruleSelects, seen, stillToCome, information);
    }

    /**
     * One population's result. A hazard ratio is given by its logarithm.
     *
     * @param z positive for benefit
     * @param treatedShare the share of its patients who were treated
     * @param controlRate its control patients' response rate, or their hazard; null for a mean
     */
    public record Seen(
            double information,
            double z,
            double estimate,
            double stdError,
            double patients,
            double treatedShare,
            @Nullable Double controlRate) {
        public Seen {
            Require.positive("information", information);
            Require.finite("z", z);
            Require.finite("estimate", estimate);
            Require.value(stdError > 0 && Double.isFinite(stdError), "std_error", stdError, "a finite number above 0");
            Require.value(
                    patients >= information && Double.isFinite(patients),
                    "patients",
                    patients,
                    "no fewer than the events");
            Require.share("treated_share", treatedShare);
            if (controlRate != null) {
                Require.value(
                        controlRate >= 0 && Double.isFinite(controlRate), "control_rate", controlRate, "a finite rate");
            }
        }
    }

    public EnrichmentInterim {
        seen = List.copyOf(seen);
        Require.that(
                seen.isEmpty() || seen.size() == 3,
                "interim",
                "`interim` must hold the results of positives, negatives and all patients.");
        Require.notNegative("interim", stillToCome);
        Require.notNegative("interim", secondStage);
    }
}
