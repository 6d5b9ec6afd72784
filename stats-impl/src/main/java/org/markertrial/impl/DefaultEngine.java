package org.markertrial.impl;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.data.EnrichmentLook;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.GraphLook;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.GraphWorstCase;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.WorstCase;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.enrichment.OptionPowers;
import org.markertrial.impl.enrichment.StagedAnalysis;
import org.markertrial.impl.graph.analysis.PatientAnalysis;
import org.markertrial.impl.graph.analysis.PublishedAnalysis;
import org.markertrial.impl.graph.planning.BandWorstCase;
import org.markertrial.impl.graph.planning.GraphVerbs;
import org.markertrial.impl.interim.ConditionalPowers;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.planning.Comparisons;
import org.markertrial.impl.planning.PresetVerbs;
import org.markertrial.impl.planning.Verbs;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.strategy.TwoStage;
import org.markertrial.impl.subgroup.FalseClaim;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.NotAnalysable;

/** The engine that {@link Engine#load()} finds. It only hands each port to the code that serves it. */
public final class DefaultEngine implements Engine {
    private static Verbs verbs(Design design) {
        return Presets.match(design, GraphVerbs::new, PresetVerbs::new);
    }

    @Override
    public Size size(Design design, Scenario scenario, SizeOptions options, Execution execution) {
        return verbs(design).size(TrialModel.of(scenario), options, execution);
    }

    @Override
    public Power power(Design design, Scenario scenario, PowerOptions options, Execution execution) {
        return verbs(design).power(TrialModel.of(scenario), options, execution);
    }

    @Override
    public WorstCase worstCase(SubgroupDesign design, WorstCaseOptions options, Execution execution) {
        return FalseClaim.study(design, options, execution);
    }

    @Override
    public GraphWorstCase worstCase(GraphDesign design) {
        return BandWorstCase.of(design);
    }

    @Override
    public Boundaries boundaries(Design design, @Nullable Scenario scenario, @Nullable TrialSize size) {
        return verbs(design).boundaries(scenario == null ? null : TrialModel.of(scenario), size);
    }

    @Override
    public Comparison compare(List<Design> designs, Scenario scenario, CompareOptions options, Execution execution) {
        return Comparisons.compare(designs, DefaultEngine::verbs, TrialModel.of(scenario), options, execution);
    }

    @Override
    public Optimum optimize(Design design, Scenario scenario, OptimizeOptions options) {
        return verbs(design).optimize(TrialModel.of(scenario), options);
    }

    @Override
    public Optimum nextAllocation(StrategyDesign design, TrialData firstStage) {
        return TwoStage.next(design, firstStage);
    }

    @Override
    public List<Tally> tally(
            Design design, Scenario scenario, SimulationOptions options, Shard shard, Execution execution) {
        return verbs(design).tally(TrialModel.of(scenario), options, shard, execution);
    }

    @Override
    public Simulation summarize(Design design, Scenario scenario, SimulationOptions options, List<Tally> tallies) {
        return verbs(design).summarize(TrialModel.of(scenario), options, tallies);
    }

    @Override
    public GeneratedTrial generate(Design design, Scenario scenario, TrialSize size, long seed) {
        return verbs(design).generate(TrialModel.of(scenario), size, seed);
    }

    @Override
    public Analysis analyze(Design design, TrialData data, AnalysisOptions options, Execution execution) {
        return explained(() -> Presets.of(design, data.endpoint()).analysis().analyze(data, options, execution));
    }

    @Override
    public Analysis analyzeSummary(Design design, TrialSummary summary, AnalysisOptions options) {
        Endpoint endpoint = summary.scale() == TrialSummary.Scale.HAZARD_RATIO ? Endpoint.SURVIVAL : Endpoint.BINARY;
        return explained(() -> Presets.of(design, endpoint).analysis().analyze(summary, options));
    }

    @Override
    public Analysis analyzeGraph(GraphDesign design, BandData data, GraphLook look, AnalysisOptions options) {
        return explained(() -> PatientAnalysis.of(design, data, look, options));
    }

    @Override
    public Analysis analyzeGraph(GraphDesign design, GraphSummary summary, GraphLook look, AnalysisOptions options) {
        return PublishedAnalysis.of(design, summary, look, options);
    }

    @Override
    public ConditionalPower conditionalPower(Design design, Interim interim, @Nullable ByMarker effect) {
        return ConditionalPowers.of(Presets.of(design, Measures.endpoint(interim.measure())), interim, effect);
    }

    @Override
    public Analysis analyzeEnrichment(
            AdaptiveEnrichmentDesign design, TrialData data, EnrichmentLook look, AnalysisOptions options) {
        return explained(() -> StagedAnalysis.of(design, data, look, options));
    }

    @Override
    public ConditionalPower conditionalPower(
            AdaptiveEnrichmentDesign design, EnrichmentInterim interim, @Nullable ByMarker effect) {
        return OptionPowers.of(design, interim, effect);
    }

    private static Analysis explained(Supplier<Analysis> analysis) {
        try {
            return analysis.get();
        } catch (NotAnalysable failure) {
            throw new InvalidInputException(
                    "data", "The data cannot be analysed, because " + failure.explanation() + ".");
        }
    }
}
