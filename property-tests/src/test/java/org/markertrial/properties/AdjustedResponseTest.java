package org.markertrial.properties;

import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;

import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;

/**
 * Binary and normal analyses after stratified blocks, with a covariate model that is wrong: the covariate's effect is
 * U-shaped and the model takes it as a line. Each trial is generated and analysed.
 */
@Tag("simulates")
class AdjustedResponseTest {
    private static final List<Double> SITE = List.of(1.0, 3.0);
    private static final List<Double> DOSE = List.of(4.0, 0.5, 1.0, 2.0);
    private static final List<PrognosticFactor> FACTORS = List.of(
            new PrognosticFactor("site", List.of("a", "b"), List.of(0.5, 0.5), SITE),
            new PrognosticFactor("dose", List.of("0", "1", "2", "3"), List.of(0.25, 0.25, 0.25, 0.25), DOSE));
    private static final Randomization BLOCKS = new Randomization.PermutedBlocks(List.of(4), List.of("marker", "site"));
    private static final Design ENRICHMENT = SubgroupDesign.enrichment().withRandomization(BLOCKS);

    private static Analysis analyze(
            Design design, Scenario scenario, int n, boolean covariate, AnalysisOptions options, long seed) {
        GeneratedTrial trial = ENGINE.generate(design, scenario, TrialSize.of(n), seed);
        return ENGINE.analyze(
                design,
                trial.data().withCovariates(trial.factors().subList(1, covariate ? 2 : 1)),
                options,
                ONE_THREAD);
    }

    /** A lower level of confidence shows in fewer trials whether an interval misses a tenth too often. */
    private static void covers(
            double level, Scenario scenario, boolean covariate, Analysis.Measure measure, double truth) {
        AnalysisOptions options =
                AnalysisOptions.defaults().withMeasure(measure).withConfLevel(level);
        ClaimRate.of(
                        seed -> {
                            Analysis.Row row = analyze(ENRICHMENT, scenario, 300, covariate, options, seed)
                                    .row(Claims.POSITIVE);
                            return truth < row.confLow() || truth > row.confHigh();
                        },
                        1)
                .isControlledAt(1 - level, 0.8 * (1 - level));
    }

    /** The rate over all patients, where one with neither factor's effect has these odds. */
    private static double marginal(double odds) {
        return SITE.stream()
                .flatMap(site -> DOSE.stream().map(dose -> odds * site * dose))
                .mapToDouble(own -> own / (1 + own) / 8)
                .sum();
    }

    /** The odds are a quarter in controls, and a half in treated positives. */
    private static BinaryScenario rates(double negative) {
        return BinaryScenario.of(0.5, ByMarker.both(0.2), new ByMarker(1.0 / 3, negative))
                .withFactors(FACTORS);
    }

    @Example
    void standardisedIntervalsCoverTheMarginalEffect() {
        double treated = marginal(0.5);
        double control = marginal(0.25);
        covers(0.9, rates(0.2), true, Analysis.Measure.RISK_DIFFERENCE, treated - control);
        covers(0.8, rates(0.2), true, Analysis.Measure.ODDS_RATIO, treated * (1 - control) / (control * (1 - treated)));
    }

    @Example
    void stratifiedIntervalsCover() {
        covers(0.8, rates(0.2), false, Analysis.Measure.RISK_DIFFERENCE, marginal(0.5) - marginal(0.25));
        covers(0.8, rates(0.2), false, Analysis.Measure.RISK_RATIO, marginal(0.5) / marginal(0.25));
    }

    @Example
    void theAnalysisOfCovarianceCovers() {
        Scenario scenario = NormalScenario.of(0.5, ByMarker.both(0.4)).withFactors(FACTORS);
        covers(0.9, scenario, true, Analysis.Measure.MEAN_DIFFERENCE, 0.4);
    }

    /** The positives' test passes about half the time, so the claim comes by the overall test as well as by its own. */
    @Example
    void mastControlsAFalseClaimInNegativesAfterAdjustment() {
        Design mast = SubgroupDesign.mast().withAlpha(0.05).withRandomization(BLOCKS);
        for (Scenario scenario :
                List.of(rates(0.2), NormalScenario.of(0.5, new ByMarker(0.4, 0)).withFactors(FACTORS))) {
            ClaimRate.of(
                            seed -> analyze(mast, scenario, 300, true, AnalysisOptions.defaults(), seed)
                                    .row(Claims.NEGATIVE)
                                    .rejected(),
                            1)
                    .isControlledAt(0.05, 0.02);
        }
    }
}
