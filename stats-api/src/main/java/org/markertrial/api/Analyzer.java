package org.markertrial.api;

import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Analysis;

/** The port for analysing a finished trial, or an interim look at one. */
public interface Analyzer {
    Analysis analyze(Design design, TrialData data, AnalysisOptions options, Execution execution);

    default Analysis analyze(Design design, TrialData data) {
        return analyze(design, data, AnalysisOptions.defaults(), Execution.standard());
    }

    /** Applies a design's decision rule to published subgroup estimates. */
    Analysis analyzeSummary(Design design, TrialSummary summary, AnalysisOptions options);
}
