package org.markertrial.impl.analyze;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.data.Variable;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.text.Narrative;

/** What the analysis of a real trial asks of a plan. The defaults serve any with one-sided tests of two marker groups. */
public interface Analysable extends TrialPlan {
    default Analysis analyze(TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        return new GroupAnalysis(this, options).of(evidence);
    }

    /** Each row's band; null for a patient whom the design does not analyse. It never depends on the treatment. */
    default IntFunction<@Nullable Band> bands(TrialData data) {
        boolean named = !setting().bands().names().isEmpty();
        Variable marker = named ? data.markers().get(0) : Cohort.binaryMarker(data);
        Allocation allocation = allocation();
        return row -> {
            double own = marker.get(row);
            Band band = named && !Double.isNaN(own) ? Band.numbered((int) own - 1) : Band.of(own);
            return allocation.enrols(band) ? band : null;
        };
    }

    /** Whether the marker is a measurement, and has no bands. */
    default boolean continuousMarker() {
        return false;
    }

    /** The hypothesis whose events the design says are to time its analyses, if it names one. */
    default Optional<String> timedBy() {
        return Optional.empty();
    }

    /** The looks up to the one that handed this on. */
    default LookHistory handedOn(Interim interim) {
        return CountedLooks.handedOn(this, interim.nextLook());
    }

    default ConditionalPower conditionalPower(Interim interim, ConditionalOptions options) {
        return ConditionalPowers.of(this, interim, options);
    }

    /** The claims whose chances follow from the statistics alone, with a word on any that are left out. */
    default List<String> integrableClaims(Narrative narrative) {
        return claims().stream().map(Claim::id).toList();
    }

    /** For a design that has nothing to go on without them. */
    static TrialData patients(TrialEvidence evidence) {
        if (evidence instanceof TrialData data) {
            return data;
        }
        throw new InvalidInputException(
                "design",
                evidence instanceof TrialSummary
                        ? "This design needs the patients' data: subgroup estimates are not enough."
                        : "Only a graph is analysed from patients in named bands, or from its hypotheses' `results`.");
    }
}
