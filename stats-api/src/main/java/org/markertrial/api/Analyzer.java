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

    /** Applies a graph to patients' data. An analyser that does not override this offers no graphs. */
    default Analysis analyzeGraph(GraphDesign design, BandData data, GraphLook look, AnalysisOptions options) {
        throw new UnsupportedOperationException("This analyser offers no graphs.");
    }

    /**
     * Analyses an adaptive enrichment trial: at its interim look if the data hold stage 1 alone, and otherwise at its end.
     * An analyser that does not override this offers no such design.
     */
    default Analysis analyzeEnrichment(
            AdaptiveEnrichmentDesign design, TrialData data, EnrichmentLook look, AnalysisOptions options) {
        throw new UnsupportedOperationException("This analyser offers no adaptive enrichment.");
    }

    /** The chance of each claim under each option at such a trial's interim look. {@code effect} is null for that seen so far. */
    default ConditionalPower conditionalPower(
            AdaptiveEnrichmentDesign design, EnrichmentInterim interim, @Nullable ByMarker effect) {
        throw new UnsupportedOperationException("This analyser offers no adaptive enrichment.");
    }

    /** Applies a graph to published p-values or estimates. */
    default Analysis analyzeGraph(GraphDesign design, GraphSummary summary, GraphLook look, AnalysisOptions options) {
        throw new UnsupportedOperationException("This analyser offers no graphs.");
    }

    /**
     * The chance of each claim by the end of the trial, from an analysis's {@code interim}. An analyser that does not override this offers none.
     *
     * @param effect the effect in the rest of the trial, on the scale of the estimates; null for that seen so far
     */
    default ConditionalPower conditionalPower(Design design, Interim interim, @Nullable ByMarker effect) {
        throw new UnsupportedOperationException("This analyser offers no conditional power.");
    }
}
