package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.binary;
import static org.markertrial.properties.Trials.byFormula;
import static org.markertrial.properties.Trials.fourErrors;
import static org.markertrial.properties.Trials.happens;
import static org.markertrial.properties.Trials.mapped;
import static org.markertrial.properties.Trials.pair;
import static org.markertrial.properties.Trials.rate;
import static org.markertrial.properties.Trials.strategy;

import java.util.List;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

@Tag("simulates")
class StrategyTest {
    @Property(tries = 30, seed = "1")
    void theScoreTestHoldsItsSize(@ForAll long seed, @ForAll boolean partial) {
        Random random = new Random(seed);
        Design design = strategy(random)
                .withMarkerMeasured(partial ? StrategyDesign.MarkerMeasured.GUIDED : StrategyDesign.MarkerMeasured.ALL);
        ClaimRate.of(design, binary(random, 0), Claims.INTERACTION, 500, seed).isCloseTo(0.05);
    }

    @Property(tries = 20, seed = "9")
    void andWithTwoHundredPatients(@ForAll long seed, @ForAll boolean partial) {
        Random random = new Random(seed);
        Design design = strategy(random)
                .withMarkerMeasured(partial ? StrategyDesign.MarkerMeasured.GUIDED : StrategyDesign.MarkerMeasured.ALL);
        ClaimRate.of(design, binary(random, 0), Claims.INTERACTION, 200, seed).isControlledAt(0.05, 0.035);
    }

    @Property(tries = 6, seed = "10")
    void andWithTwoStageAllocation(@ForAll long seed) {
        Design design = StrategyDesign.defaults().withFirstStage(100);
        ClaimRate.of(design, binary(new Random(seed), 0), Claims.INTERACTION, 500, seed)
                .isCloseTo(0.05);
    }

    /** Half a million trials give a size of 5.46%, where fixed allocation has 5.3%. */
    @Example
    void twoStageAllocationOfTwoHundredPatientsIsNearlyATenthTooLiberal() {
        Scenario scenario = BinaryScenario.of(0.3, new ByMarker(0.2, 0.4), new ByMarker(0.3, 0.5));
        ClaimRate.of(StrategyDesign.defaults().withFirstStage(100), scenario, Claims.INTERACTION, 200, 1)
                .isBetween(0.0525, 0.0575);
    }

    @Property(tries = 20, seed = "2")
    void theBetweenStrategyTestHoldsItsSizeOnlyWhenItsNullEffectIsZero(@ForAll long seed) {
        Random random = new Random(seed);
        BinaryScenario scenario = binary(random, 0);
        StrategyDesign design = strategy(random).withTest(TestMethod.BETWEEN_STRATEGY);
        ClaimRate.of(design.withPTreated(scenario.prevalence()), scenario, Claims.STRATEGY, 4000, seed)
                .isCloseTo(0.05);
        StrategyDesign unbalanced = design.withPTreated(scenario.prevalence() - 0.29);
        assertThat(rate(unbalanced, scenario, Claims.STRATEGY, 4000, 20_000, seed))
                .isGreaterThan(0.05 + fourErrors(0.05, 20_000));
        Design adjusted = unbalanced
                .withPrevalence(scenario.prevalence())
                .withMarginalEffect(
                        scenario.treated().negative() - scenario.control().negative());
        ClaimRate.of(adjusted, scenario, Claims.STRATEGY, 4000, seed).isCloseTo(0.05);
    }

    @Property(tries = 200, seed = "3")
    void theWaldTestHasAtLeastItsPowerWhereBothAreValid(@ForAll long seed) {
        Random random = new Random(seed);
        BinaryScenario scenario = binary(random, between(random, 0.05, 0.3));
        StrategyDesign design = strategy(random).withPTreated(scenario.prevalence());
        assertThat(byFormula(design.withTest(TestMethod.WALD), scenario, 500).of(Claims.INTERACTION))
                .isGreaterThanOrEqualTo(byFormula(design.withTest(TestMethod.BETWEEN_STRATEGY), scenario, 500)
                        .of(Claims.STRATEGY));
    }

    @Property(tries = 12, seed = "4")
    void noAllocationOnAGridBeatsTheOptimum(@ForAll long seed, @ForAll @IntRange(max = 3) int kind) {
        Random random = new Random(seed);
        Scenario scenario = kind == 2
                ? SurvivalScenario.ofMedian(0.4, new ByMarker(0.5, 1.1), pair(random, 5, 30))
                        .withTimeline(Timeline.over(12, 3))
                : kind == 3
                        ? NormalScenario.of(0.3, new ByMarker(1, 0)).withAssay(new Assay(0.8, 0.9, 0))
                        : binary(random, 0.3);
        StrategyDesign design = StrategyDesign.defaults()
                .withTest(TestMethod.WALD)
                .withMarkerMeasured(
                        kind == 1 ? StrategyDesign.MarkerMeasured.GUIDED : StrategyDesign.MarkerMeasured.ALL);
        double best = byFormula(ENGINE.optimize(design, scenario).design(), scenario, 300)
                .of(Claims.INTERACTION);
        for (int i = 1; i < 20; i += kind == 2 ? 6 : 2) {
            for (int j = 1; j < 20; j += kind == 2 ? 3 : 1) {
                assertThat(byFormula(design.withPUnguided(i / 20.0).withPTreated(j / 20.0), scenario, 300)
                                .of(Claims.INTERACTION))
                        .isLessThanOrEqualTo(best + 1e-12);
            }
        }
    }

    @Property(tries = 30, seed = "5")
    void powerAtTheComputedSizeReachesTheTarget(@ForAll long seed) {
        Random random = new Random(seed);
        Design design = strategy(random);
        Scenario scenario = binary(random, between(random, 0.1, 0.25));
        double target = between(random, 0.7, 0.95);
        int n = ENGINE.size(design, scenario, target).n();
        assertThat(ENGINE.power(design, scenario, n).probability(Claims.INTERACTION))
                .isGreaterThanOrEqualTo(target);
        happens(rate(design, scenario, Claims.INTERACTION, n, 10_000, seed), target, 10_000, 0.02);
    }

    @Property(tries = 100, seed = "6")
    void emEqualsTheClosedFormInsideTheBounds(@ForAll long seed) {
        Random random = new Random(seed);
        StrategyDesign design = strategy(random)
                .withMarkerMeasured(StrategyDesign.MarkerMeasured.GUIDED)
                .withTest(TestMethod.WALD);
        TrialData data = ENGINE.generate(design, binary(random, 0.1), TrialSize.of(600), seed)
                .data();
        Analysis closed = ENGINE.analyze(design, data);
        Assume.that(!closed.account().warns(Notice.Code.RATE_OUT_OF_RANGE));
        assertThat(ENGINE.analyze(design.withEstimator(StrategyDesign.Estimator.EM), data)
                        .row(Claims.INTERACTION)
                        .statistic())
                .isCloseTo(closed.row(Claims.INTERACTION).statistic(), within(1e-10));
    }

    @Property(tries = 60, seed = "7")
    void swappingLabelsFlipsTheSignAndNothingElse(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int test) {
        Design design = StratifiedDesign.defaults().withTest(TestMethod.values()[test]);
        TrialData data = ENGINE.generate(design, binary(new Random(seed), 0.2), TrialSize.of(200), seed)
                .data();
        Analysis.Row row = ENGINE.analyze(design, data).row(Claims.INTERACTION);
        for (TrialData swapped : List.of(
                data.withTreatment(mapped(data.treatment(), x -> 1 - x)),
                data.withOutcome(mapped(data.outcome(), x -> 1 - x)),
                data.withMarkers(List.of(mapped(data.markers().get(0), x -> 1 - x))))) {
            Analysis.Row other = ENGINE.analyze(design, swapped).row(Claims.INTERACTION);
            assertThat(other.statistic()).isCloseTo(-row.statistic(), within(1e-7));
            assertThat(other.confLow()).isCloseTo(-row.confHigh(), within(1e-9));
            assertThat(other.pValue()).isCloseTo(row.pValue(), within(1e-7));
        }
    }

    @Property(tries = 40, seed = "8")
    void aSimulatedTrialIsJudgedAsARealOne(@ForAll long seed, @ForAll boolean staged) {
        Design design = StrategyDesign.defaults().withFirstStage(staged ? 100 : 0);
        Scenario scenario = binary(new Random(seed), 0.25);
        assertThat(ENGINE.analyze(
                                design,
                                ENGINE.generate(design, scenario, TrialSize.of(300), seed)
                                        .data())
                        .row(Claims.INTERACTION)
                        .rejected())
                .isEqualTo(rate(design, scenario, Claims.INTERACTION, 300, 1, seed) == 1);
    }
}
