package org.markertrial.api;

import java.util.Map;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.TrialStatus;

/** The port for analysing a finished trial, or an interim look at one. */
public interface Analyzer {
    Analysis analyze(Design design, TrialEvidence evidence, AnalysisOptions options, Execution execution);

    default Analysis analyze(Design design, TrialEvidence evidence, AnalysisOptions options) {
        return analyze(design, evidence, options, Execution.standard());
    }

    default Analysis analyze(Design design, TrialEvidence evidence) {
        return analyze(design, evidence, AnalysisOptions.defaults());
    }

    /**
     * The blinded view of a trial in progress, from patients with dates. Their arms are never read. Of the options it takes
     * the {@code dataCut}, the {@code timeUnit}, the {@code confLevel} of the dates, and what the {@code look} has planned.
     */
    TrialStatus status(Design design, TrialEvidence patients, AnalysisOptions options);

    /** The chance of each claim by the end of the trial, from an analysis's {@code interim}. */
    ConditionalPower conditionalPower(Design design, Interim interim, ConditionalOptions options);

    default ConditionalPower conditionalPower(Design design, Interim interim, Map<String, Double> effects) {
        return conditionalPower(design, interim, ConditionalOptions.of(effects));
    }

    default ConditionalPower conditionalPower(Design design, Interim interim) {
        return conditionalPower(design, interim, Map.of());
    }
}
