package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.happens;
import static org.markertrial.properties.Trials.mapped;
import static org.markertrial.properties.Trials.pair;
import static org.markertrial.properties.Trials.strategy;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.Execution;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

@Tag("simulates")
class SurvivalTest {
    private static final Scenario PROGNOSTIC = SurvivalScenario.ofHazard(
                    0.5, ByMarker.both(0.5), new ByMarker(0.1, 0.8))
            .withTimeline(Timeline.COMPLETE.withFollowUp(2.0));

    @Property(tries = 6, seed = "1")
    void theCoxTestHoldsItsSizeWithAPrognosticMarker(@ForAll long seed) {
        Random random = new Random(seed);
        Scenario scenario = SurvivalScenario.ofHazard(
                        between(random, 0.3, 0.7),
                        ByMarker.both(between(random, 0.5, 1)),
                        new ByMarker(0.2, between(random, 0.4, 1)))
                .withTimeline(Timeline.over(1, 2));
        ClaimRate.of(strategy(random), scenario, Claims.INTERACTION, 500, seed).isCloseTo(0.05);
    }

    @Example
    void andWithTwoHundredPatients() {
        Scenario scenario = SurvivalScenario.ofHazard(0.5, ByMarker.both(0.7), new ByMarker(0.4, 0.8))
                .withTimeline(Timeline.over(1, 2));
        ClaimRate.of(StrategyDesign.defaults(), scenario, Claims.INTERACTION, 200, 1)
                .isCloseTo(0.05);
    }

    /** The positives have about 13 events. A million trials or more give sizes of 5.6% and 5.7%. */
    @Example
    void withFewEventsTheDefaultHoldsItsLevelAndThePlainLikelihoodRatioDoesNot() {
        ClaimRate.of(StratifiedDesign.defaults(), PROGNOSTIC, Claims.INTERACTION, 200, 1)
                .isBetween(0.045, 0.054);
        ClaimRate.of(
                        StratifiedDesign.defaults().withTest(TestMethod.LIKELIHOOD_RATIO),
                        PROGNOSTIC,
                        Claims.INTERACTION,
                        200,
                        1)
                .isBetween(0.054, 0.0585);
        ClaimRate.of(
                        StrategyDesign.defaults().withTest(TestMethod.LIKELIHOOD_RATIO),
                        PROGNOSTIC,
                        Claims.INTERACTION,
                        200,
                        1)
                .isBetween(0.055, 0.0595);
    }

    @Example
    void hansTestFailsThereAndWarns() {
        Design han = StrategyDesign.defaults().withTest(TestMethod.WEIGHTED_LOGRANK);
        Simulation simulation = ENGINE.simulate(han, PROGNOSTIC, 1000, 4000, 1);
        happens(simulation.row(Claims.INTERACTION).probability(), 0.46, 4000, 0.005);
        ClaimRate.of(StrategyDesign.defaults(), PROGNOSTIC, Claims.INTERACTION, 1000, 1)
                .isCloseTo(0.05);
        assertThat(simulation.account().warns(Notice.Code.EVENT_SPLIT)).isTrue();
        assertThat(ENGINE.analyze(
                                han,
                                ENGINE.generate(han, PROGNOSTIC, TrialSize.of(1000), 1)
                                        .data())
                        .account()
                        .warns(Notice.Code.EVENT_SPLIT))
                .isTrue();
    }

    @Property(tries = 30, seed = "2")
    void anIncreasingTransformationOfTimeChangesNothing(@ForAll long seed, @ForAll @IntRange(max = 5) int test) {
        Design design = StrategyDesign.defaults().withTest(TestMethod.values()[test]);
        TrialData data =
                ENGINE.generate(design, PROGNOSTIC, TrialSize.of(400), seed).data();
        assertThat(ENGINE.analyze(design, data.withOutcome(mapped(data.outcome(), time -> Math.exp(3 * time))))
                        .rows())
                .isEqualTo(ENGINE.analyze(design, data).rows());
    }

    @Property(tries = 20, seed = "3")
    void theDefaultPowerIsWithinOneAndAHalfPointsOfSimulation(@ForAll long seed, @ForAll @IntRange(max = 3) int kind) {
        Random random = new Random(seed);
        ByMarker ratios = new ByMarker(Math.pow(2, between(random, -1, 1)), Math.pow(2, between(random, -1, 1)));
        Scenario scenario = SurvivalScenario.ofMedian(between(random, 0.3, 0.7), ratios, pair(random, 8, 16))
                .withTimeline(Timeline.over(18, between(random, 3, 40)));
        Design design = List.of(
                        StratifiedDesign.defaults().withTest(TestMethod.LIKELIHOOD_RATIO),
                        StrategyDesign.defaults().withTest(TestMethod.LIKELIHOOD_RATIO),
                        StrategyDesign.defaults().withTest(TestMethod.BETWEEN_STRATEGY),
                        SubgroupDesign.mast())
                .get(kind);
        Power power = ENGINE.power(
                design, scenario, List.of(new TrialSize(null, 200 + random.nextInt(100), null, null, null)));
        Power.Row row = power.rows().get(0);
        // The engine's own check decides to within a quarter of a point.
        double reach = 0.015 + 0.0025;
        ClaimRate.of(design, scenario, row.claim(), row.n(), seed)
                .isBetween(row.probability() - reach, row.probability() + reach);
    }

    @Example
    void trialsThatCannotBeAnalysedAreCounted() {
        Simulation simulation = ENGINE.simulate(StrategyDesign.defaults(), PROGNOSTIC, 12, 1000, 1);
        assertThat(simulation.failures()).hasSizeGreaterThan(1);
        assertThat(simulation.account().warns(Notice.Code.TRIALS_NOT_ANALYSED)).isTrue();
    }

    @Property(tries = 5, seed = "4")
    void threadsChangeNothing(@ForAll long seed) {
        SimulationOptions options = SimulationOptions.of(TrialSize.of(150), 3000, seed);
        IntFunction<Simulation> on = threads -> ENGINE.simulate(
                SubgroupDesign.mast(), PROGNOSTIC, options, Execution.standard().withThreads(threads));
        assertThat(on.apply(5)).isEqualTo(on.apply(1));
    }
}
