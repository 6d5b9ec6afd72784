package org.markertrial.impl.endpoint.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.AGE;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.EVENT;
import static org.markertrial.impl.Fixtures.MARKER;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.SITE;
import static org.markertrial.impl.Fixtures.TIME;
import static org.markertrial.impl.Fixtures.TREATED;
import static org.markertrial.impl.Fixtures.column;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;
import static org.markertrial.impl.Fixtures.survival;
import static org.markertrial.impl.Fixtures.working;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.Fixtures;

/** Reference values are from R's survival package, on the patients of {@link Fixtures}. */
class SurvivalTest {
    @ParameterizedTest
    @CsvSource({
        "EFRON,false,false,1.112420255,0.5561203041,-0.8691956569,3.956970046,4.104739326,-178.1866466",
        "EFRON,true,false,1.160154491,0.5585176389,-0.8318559754,4.268108475,4.435577249,-176.8297206",
        "EFRON,true,true,1.212618297,0.5903396312,-0.8313161456,4.226982133,4.334813781,-113.3547845",
        "EFRON,false,true,1.072057503,0.5825163499,-0.858962929,3.385208337,3.460347775,-115.4529732",
        "BRESLOW,false,false,1.084890053,0.5562562623,-0.8461551287,3.764974056,3.89744231,-180.6601635",
        "BRESLOW,true,true,1.194064453,0.589042582,-0.8314155797,4.115280183,4.218919065,-113.7796234"
    })
    void theInteractionMatchesCoxph(
            Ties ties,
            boolean age,
            boolean sites,
            double value,
            double error,
            double negative,
            double ratio,
            double score,
            double logLikelihood) {
        TrialData data =
                survival(MARKER).withCovariates(age ? List.of(AGE) : List.of()).withStrata(sites ? SITE : null);
        Function<TestMethod, Analysis> by = test ->
                ENGINE.analyze(StratifiedDesign.defaults().withTies(ties).withTest(test), data);
        Analysis analysis = by.apply(TestMethod.LIKELIHOOD_RATIO);
        near(analysis.row(Claims.INTERACTION).estimate(), Math.exp(value), 1e-7);
        near(analysis.survival().coefficients().get(2).stdError(), error, 1e-8);
        near(analysis.effects().get(1).estimate(), Math.exp(negative), 1e-8);
        near(analysis.row(Claims.INTERACTION).statistic(), -Math.sqrt(ratio), 1e-8);
        near(
                by.apply(TestMethod.AUTO).row(Claims.INTERACTION).pClassical(),
                analysis.row(Claims.INTERACTION).pValue(),
                1e-12);
        near(working(analysis, "log likelihood").get(0), logLikelihood, 1e-7);
        near(by.apply(TestMethod.SCORE).row(Claims.INTERACTION).statistic(), -Math.sqrt(score), 1e-7);
        near(by.apply(TestMethod.WALD).row(Claims.INTERACTION).statistic(), -value / error, 1e-8);
    }

    @Test
    void logRankTestsMatchSurvdiff() {
        Analysis analysis = ENGINE.analyze(SubgroupDesign.mast(), survival(MARKER));
        near(analysis.row(Claims.POSITIVE).statistic(), -Math.sqrt(0.3521502196), 1e-8);
        near(analysis.row(Claims.NEGATIVE).statistic(), Math.sqrt(5.677495188), 1e-8);
        near(analysis.row(Claims.OVERALL).statistic(), Math.sqrt(1.917039182), 1e-8);
        near(analysis.row(Claims.OVERALL).estimate(), Math.exp(-0.3914200382), 1e-8);
        near(analysis.effects().get(2).stdError(), 0.2828048451, 1e-8);
        SubgroupDesign pooled = SubgroupDesign.mast().withOverallTest(SubgroupDesign.OverallTest.POOLED);
        near(ENGINE.analyze(pooled, survival(MARKER)).row(Claims.OVERALL).statistic(), Math.sqrt(3.699090089), 1e-8);
        Analysis.Row adjusted = ENGINE.analyze(
                        SubgroupDesign.mast(), survival(MARKER).withCovariates(List.of(AGE)))
                .row(Claims.POSITIVE);
        near(adjusted.statistic(), -Math.sqrt(0.410923139), 1e-7);
        near(adjusted.estimate(), Math.exp(0.2697480058), 1e-7);
    }

    @Test
    void curvesMatchSurvfit() {
        Analysis analysis = ENGINE.analyze(StratifiedDesign.defaults(), survival(MARKER));
        assertThat(analysis.patients().cells())
                .extracting(Analysis.Cell::median)
                .containsExactly(16.0, 18.0, 20.0, 11.0);
        Analysis.CurvePoint third = analysis.survival().curves().get(2);
        assertThat(List.of(third.time(), (double) third.atRisk())).containsExactly(7.0, 13.0);
        near(third.survival(), 0.8, 1e-12);
        near(third.stdError(), 0.1032795559, 1e-9);
    }

    /**
     * A treated and a control patient die at time 1, and a control patient outlives them. With r the hazard ratio,
     * Breslow's likelihood r / (r + 2)² peaks at 2, and Efron's r / ((r + 2)(r / 2 + 3 / 2)) at √6. The log-rank test has
     * O − E = 1/3 and variance 2/9.
     */
    @Test
    void aTinyTrialWithTiesIsSolvedByHand() {
        TrialData data = TrialData.survival(
                new double[] {1, 1 + 1e-12, 2}, new double[] {1, 1, 0}, new double[] {1, 0, 0}, new double[] {1, 1, 1});
        Analysis.Row efron = ENGINE.analyze(SubgroupDesign.enrichment(), data).row(Claims.POSITIVE);
        near(efron.estimate(), Math.sqrt(6), 1e-9);
        near(efron.statistic(), -Math.sqrt(0.5), 1e-12);
        near(
                ENGINE.analyze(SubgroupDesign.enrichment().withTies(Ties.BRESLOW), data)
                        .row(Claims.POSITIVE)
                        .estimate(),
                2,
                1e-9);
    }

    @Test
    void degenerateDataGiveAStatedOutcome() {
        TrialData data = survival(MARKER);
        Function<Variable, TrialData> withEvents =
                events -> TrialData.survival(TIME.toArray(), events.toArray(), TREATED.toArray(), MARKER.toArray());
        refused(() -> ENGINE.analyze(StratifiedDesign.defaults(), withEvents.apply(column("ev", i -> 0))), "no event");
        refused(
                () -> ENGINE.analyze(
                        StratifiedDesign.defaults(),
                        data.withTreatment(column("t", i -> Math.max(MARKER.get(i), TREATED.get(i))))),
                "no control marker-positive");
        refused(
                () -> ENGINE.analyze(StratifiedDesign.defaults(), data.withCovariates(List.of(AGE, TREATED))),
                "combination of the other terms");
        TrialData spared = withEvents.apply(column("ev", i -> EVENT.get(i) * (1 - MARKER.get(i) * TREATED.get(i))));
        for (TrialData each : List.of(spared, spared.withCovariates(List.of(AGE)))) {
            Analysis analysis = ENGINE.analyze(StratifiedDesign.defaults(), each);
            assertThat(analysis.row(Claims.INTERACTION).estimate()).isZero();
            assertThat(analysis.row(Claims.INTERACTION).statistic())
                    .isPositive()
                    .isFinite();
            assertThat(analysis.account().warns(Notice.Code.INFINITE_ESTIMATE)).isTrue();
            refused(() -> ENGINE.analyze(StratifiedDesign.defaults().withTest(TestMethod.WALD), each), "infinite");
        }
    }

    @Test
    void expectedEventsFollowTheClosedForm() {
        Scenario scenario = SurvivalScenario.ofHazard(0.4, ByMarker.both(1), ByMarker.both(0.1))
                .withTimeline(Timeline.over(12, 6).withDropout(0.02));
        Power.Row row =
                ENGINE.power(SubgroupDesign.mast(), scenario, 500).rows().get(0);
        near(
                row.events(),
                500 * 0.1 / 0.12 * (1 - Math.exp(-0.12 * 6) * (1 - Math.exp(-0.12 * 12)) / (0.12 * 12)),
                1e-8);
        near(row.duration(), 18, 1e-12);
        refused(
                () -> ENGINE.power(
                        SubgroupDesign.mast(),
                        scenario,
                        List.of(TrialSize.of(100).withEvents(90))),
                "can never reach 90 events");
    }

    @Test
    void simulatedTrialsHaveTheExpectedEventsAndDuration() {
        Scenario scenario = SurvivalScenario.ofMedian(0.4, ByMarker.both(1), new ByMarker(8, 12))
                .withHazardBreaks(List.of(3.0))
                .withHazardRatio(new SeriesByMarker(List.of(1.0, 0.5), List.of(1.0)))
                .withTimeline(Timeline.COMPLETE
                        .withAccrual(List.of(5.0, 20.0), List.of(6.0))
                        .withFollowUp(5.0)
                        .withDropout(0.01));
        Simulation.Average events =
                ENGINE.simulate(SubgroupDesign.mast(), scenario, 300, 1000, 1).average(Simulation.Measure.EVENTS);
        near(
                events.mean(),
                ENGINE.power(SubgroupDesign.mast(), scenario, 300).rows().get(0).events(),
                4 * events.stdError());
        near(ENGINE.power(SubgroupDesign.mast(), scenario, 300).rows().get(0).duration(), 6 + 270 / 20.0 + 5, 1e-10);
        Simulation cut = ENGINE.simulate(
                SubgroupDesign.mast(),
                scenario,
                SimulationOptions.of(TrialSize.of(300).withEvents(120), 50, 1),
                ONE);
        assertThat(cut.average(Simulation.Measure.EVENTS).mean()).isEqualTo(120);
    }
}
