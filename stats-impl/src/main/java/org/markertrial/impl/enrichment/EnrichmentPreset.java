package org.markertrial.impl.enrichment;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.data.EnrichmentLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.pipeline.Staging;
import org.markertrial.impl.preset.DataAnalysis;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.preset.ErrorControl;
import org.markertrial.impl.preset.PowerModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.Selections;
import org.markertrial.impl.preset.Stages;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;

/** The adaptive enrichment design, as it is planned for one {@code claim}. */
public record EnrichmentPreset(AdaptiveEnrichmentDesign design, Endpoint endpoint, Claim claim)
        implements Preset, DataAnalysis {
    static final List<Claim> CLAIMS = List.of(Claim.POSITIVE, Claim.OVERALL, Claim.ANY);

    public EnrichmentPreset {
        Require.that(
                design.stage1Events() == null || endpoint == Endpoint.SURVIVAL,
                "stage1_events",
                "`stage1_events` needs a survival endpoint.");
        Require.that(
                design.interimMaturity() == null || endpoint == Endpoint.SURVIVAL,
                "interim_maturity",
                "`interim_maturity` needs a survival endpoint.");
    }

    @Override
    public Preset plannedFor(List<String> named) {
        Require.that(named.size() <= 1, "claim", "An adaptive enrichment design is planned for one `claim`.");
        return named.isEmpty()
                ? this
                : new EnrichmentPreset(
                        design,
                        endpoint,
                        CLAIMS.get(Require.among(
                                "claim",
                                "`claim` is",
                                named.get(0),
                                "the claims",
                                CLAIMS.stream().map(Words::label).toList())));
    }

    @Override
    public Description description() {
        return EnrichmentWords.describe(design);
    }

    @Override
    public String conduct(Selections selections) {
        return EnrichmentWords.conduct(design, selections);
    }

    @Override
    public Pipeline pipeline() {
        return new Pipeline(
                Allocation.randomized(design.pTreated(), Allocation.Screening.MARKER_KNOWN, design.randomization()),
                design.ties(),
                CLAIMS,
                model -> new EnrichmentProcedure(design, Stages.of(pipeline(), model)),
                false,
                List.of(),
                Cells.ALL,
                new Staging(design.interim(), design.stage1Events(), design.interimMaturity()));
    }

    @Override
    public StoppingRule stoppingRule(Margin margin) {
        throw new InvalidInputException(
                "design",
                "An adaptive enrichment design has no boundaries. Its conditional power takes what its own interim analysis hands on.");
    }

    @Override
    public PowerModel power() {
        return new EnrichmentPower(design, pipeline(), claim);
    }

    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(
                Level.oneSided(design.alpha()),
                Arms.BY_MARKER,
                design.test() == TwoArmTest.AUTO ? List.of() : List.of(Claim.ANY),
                0,
                ClosedTest.byDefault(design),
                null);
    }

    @Override
    public Optimum optimize(TrialModel scenario, OptimizeOptions options, Review review) {
        return InterimSearch.optimize(this, scenario, options, review);
    }

    @Override
    public DataAnalysis analysis() {
        return this;
    }

    @Override
    public Analysis analyze(TrialData data, AnalysisOptions options, Execution execution) {
        return StagedAnalysis.of(design, data, EnrichmentLook.NONE, options);
    }
}
