package org.markertrial.properties;

import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;

import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Covariate-adjusted tests in 200 patients. A scenario has no covariates, so each trial is generated and analysed. */
@Tag("simulates")
class AdjustedTest {
    private static final int N = 200;

    /** Dividing an exponential time by a factor multiplies its hazard by it, so the adjusted Cox model is true. */
    private static TrialData withPrognosticCovariates(TrialData data, Random random) {
        Variable age = Variable.of("age", N, i -> random.nextGaussian());
        Variable stage = Variable.of("stage", N, i -> random.nextInt(2));
        Variable time =
                Variable.of("time", N, i -> data.outcome().get(i) / Math.exp(0.5 * age.get(i) + 0.7 * stage.get(i)));
        return data.withOutcome(time).withCovariates(List.of(age, stage));
    }

    private static ClaimRate adjusted(Design design, ByMarker hazardRatio, String claim) {
        Scenario scenario = SurvivalScenario.ofHazard(0.4, hazardRatio, new ByMarker(0.4, 0.8))
                .withTimeline(Timeline.over(1, 2));
        return ClaimRate.of(
                seed -> {
                    TrialData data = withPrognosticCovariates(
                            ENGINE.generate(design, scenario, TrialSize.of(N), seed)
                                    .data(),
                            new Random(seed));
                    return ENGINE.analyze(design, data, AnalysisOptions.defaults(), ONE_THREAD)
                            .row(claim)
                            .rejected();
                },
                1);
    }

    /** A level of 10% shows an excess of a tenth in half the trials. */
    @Example
    void theInteractionTestHoldsItsSize() {
        adjusted(StratifiedDesign.defaults().withAlpha(0.1), ByMarker.both(0.7), Claims.INTERACTION)
                .isCloseTo(0.1);
    }

    /** Every claim that MaST makes includes the positives. The larger of its usual levels needs fewer trials. */
    @Example
    void mastHoldsItsLevel() {
        adjusted(SubgroupDesign.mast().withAlpha(0.05), ByMarker.both(1), Claims.POSITIVE)
                .isControlledAt(0.05, 0.04);
    }
}
