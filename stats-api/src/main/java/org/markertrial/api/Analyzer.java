package org.markertrial.api;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.EnrichmentLook;
import org.markertrial.api.data.GraphLook;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.scenario.ByMarker;

/** The port for analysing a finished trial, or an interim look at one. */
public interface Analyzer {
    Analysis analyze(Design design, TrialData data, AnalysisOptions options, Execution execution);

    default Analysis analyze(Design design, TrialData data) {
        return analyze(design, data, AnalysisOptions.defaults(), Execution.standard());
    }

    /** Applies a design's decision rule to published subgroup estimates. */
    Analysis analyzeSummary(Design design, TrialSummary summary, AnalysisOptions options);

    /** Applies a graph to patients' data. */
    Analysis analyzeGraph(GraphDesign design, BandData data, GraphLook look, AnalysisOptions options);

    /** Applies a graph to published p-values or estimates. */
    Analysis analyzeGraph(GraphDesign design, GraphSummary summary, GraphLook look, AnalysisOptions options);

    /** Analyses an adaptive enrichment trial: at its interim look if the data hold stage 1 alone, and otherwise at its end. */
    Analysis analyzeEnrichment(
            AdaptiveEnrichmentDesign design, TrialData data, EnrichmentLook look, AnalysisOptions options);

    /**
     * The chance of each claim by the end of the trial, from an analysis's {@code interim}.
     *
     * @param effect the effect in the rest of the trial, on the scale of the estimates; null for that seen so far
     */
    ConditionalPower conditionalPower(Design design, Interim interim, @Nullable ByMarker effect);

    /** The same under each option at an adaptive enrichment trial's interim look. */
    ConditionalPower conditionalPower(
            AdaptiveEnrichmentDesign design, EnrichmentInterim interim, @Nullable ByMarker effect);
}
