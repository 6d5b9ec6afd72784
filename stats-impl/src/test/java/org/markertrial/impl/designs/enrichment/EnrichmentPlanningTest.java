package org.markertrial.impl.designs.enrichment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.ONE;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Cut;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.numerics.Normal;

@Tag("simulates")
class EnrichmentPlanningTest {
    private static final AdaptiveEnrichmentDesign THIRD =
            AdaptiveEnrichmentDesign.defaults().withInterim(1 / 3.0);
    private static final NormalScenario EXAMPLE = NormalScenario.of(0.4, new ByMarker(0.4, 0.05));
    private static final AdaptiveEnrichmentDesign BARS =
            AdaptiveEnrichmentDesign.defaults().withThreshold(AdaptiveEnrichmentDesign.Bars.byGroup(0.1, 0.05));
    private static final SurvivalScenario TIMED = SurvivalScenario.ofMedian(
                    0.4, new ByMarker(0.6, 1), ByMarker.both(12))
            .withTimeline(Timeline.atRate(30).withFollowUp(12.0));

    private static Power formula(Design design, Scenario scenario, TrialSize size) {
        return ENGINE.power(
                design, scenario, PowerOptions.of(List.of(size)).withMethod(SizeOptions.Method.FORMULA), ONE);
    }

    /** The expected values are sums over a grid of the two groups' interim estimates, in steps of 0.005, in R. */
    @Test
    void theLargeSampleChancesAreThoseOfADirectIntegral() {
        Power power = formula(THIRD, EXAMPLE, TrialSize.of(600));
        assertThat(power.selection().get(0).probability()).isCloseTo(0.88733, within(5e-4));
        assertThat(power.probability(Claims.POSITIVE)).isCloseTo(0.87787, within(5e-4));
        assertThat(power.probability(Claims.OVERALL)).isCloseTo(0.06260, within(5e-4));
        assertThat(formula(THIRD, EXAMPLE.withEffect(ByMarker.both(0)), TrialSize.of(600))
                        .probability(Claims.ANY))
                .isCloseTo(0.02209, within(2e-4));
    }

    /**
     * The look's estimates have variances 1/20 and 1/30. Given that the first is larger, its error has the mean of a
     * truncated normal, and it weighs 80 in 480. The overall estimate is independent of their difference, so has no bias.
     */
    @Test
    void aSimulationGivesTheBiasAndTheScreeningThatTheoryDoes() {
        Simulation simulation = ENGINE.simulate(THIRD, EXAMPLE, 600, 40_000, 1);
        double sd = Math.sqrt(1 / 20.0 + 1 / 30.0);
        double selected = Normal.above(-0.35 / sd);
        Simulation.Average bias = simulation.average(Simulation.Measure.BIAS_POSITIVE);
        assertThat(bias.mean())
                .isCloseTo(Normal.density(0.35 / sd) / selected / 20 / sd / 6, within(4 * bias.stdError()));
        Simulation.Average overall = simulation.average(Simulation.Measure.BIAS_OVERALL);
        assertThat(overall.mean()).isCloseTo(0, within(4 * overall.stdError()));
        assertThat(simulation.average(Simulation.Measure.SCREENED).mean())
                .isCloseTo(600 + 600 * simulation.selection().get(0).probability(), within(1e-6));
        assertThat(simulation.bands())
                .extracting(BandCoverage::probability)
                .containsExactly(
                        simulation.row(Claims.ANY).probability(),
                        simulation.row(Claims.OVERALL).probability());
    }

    @Test
    void anOverallClaimForNegativesWhoGainNothingIsWarnedOf() {
        assertThat(formula(THIRD, EXAMPLE.withEffect(new ByMarker(0.4, 0)), TrialSize.of(600))
                        .account()
                        .warns(Notice.Code.BAND_WITHOUT_BENEFIT))
                .isTrue();
        assertThat(formula(THIRD, EXAMPLE, TrialSize.of(600)).account().warns(Notice.Code.BAND_WITHOUT_BENEFIT))
                .isFalse();
    }

    /** 300 patients take 10 months. 300 more take 10 again, or 25 if only two in five are enrolled; then come 12 of follow-up. */
    @Test
    void enrichingSlowsAccrual() {
        AdaptiveEnrichmentDesign design = BARS.withThreshold(AdaptiveEnrichmentDesign.Bars.byGroup(0.9, 0.95))
                .withStage1Events(150);
        Simulation simulation = ENGINE.simulate(design, TIMED, 600, 4000, 1);
        double[] months = {47, 32, 32, 10};
        assertThat(simulation.selection().stream()
                        .mapToDouble(SelectionChance::duration)
                        .toArray())
                .containsExactly(months, within(1e-9));
        assertThat(simulation.average(Simulation.Measure.DURATION).mean())
                .isCloseTo(
                        IntStream.range(0, 4)
                                .mapToDouble(i -> months[i]
                                        * simulation.selection().get(i).probability())
                                .sum(),
                        within(1e-6));
        // Accrual that falls to 15 a month at month 14 screens 120 in four months, and the other 180 or 630 at that
        // rate.
        Power slowing = formula(
                design,
                TIMED.withTimeline(TIMED.timeline().withAccrual(List.of(30.0, 15.0), List.of(14.0))),
                TrialSize.of(600));
        assertThat(slowing.selection().stream()
                        .mapToDouble(SelectionChance::duration)
                        .toArray())
                .containsExactly(new double[] {68, 38, 38, 10}, within(1e-9));
    }

    @Test
    void stageOneIsFollowedToItsEventsWhateverIsSelected() {
        AdaptiveEnrichmentDesign design =
                AdaptiveEnrichmentDesign.defaults().withStage1Events(180).withInterimMaturity(0.5);
        Set<Selection> seen = new HashSet<>();
        for (long seed = 0; seed < 20; seed++) {
            GeneratedTrial trial = ENGINE.generate(
                    design,
                    TIMED.withHazardRatio(SeriesByMarker.of(0.8, 0.8)),
                    TrialSize.of(600).withEvents(330),
                    seed);
            seen.add(trial.selected());
            double[] events = new double[2];
            IntStream.range(0, trial.data().size())
                    .forEach(row -> events[(int) trial.data().stage().get(row) - 1] +=
                            trial.data().event().get(row));
            assertThat(events).containsExactly(180, 150);
        }
        assertThat(seen).containsExactlyInAnyOrder(Selection.POSITIVE, Selection.OVERALL);
        assertThat(ENGINE.simulate(design, TIMED, new SimulationOptions(List.of(TrialSize.of(600)), 20, 1, true), ONE)
                        .perTrial())
                .filteredOn(row -> row.look() == 1 && row.claim().equals(Claims.OVERALL))
                .extracting(Simulation.TrialRow::events)
                .containsOnly(90);
    }

    @Test
    void aSizeIsTheFirstThatGivesItsClaimThePower() {
        for (String claim : List.of(Claims.ANY, Claims.POSITIVE)) {
            Size size = ENGINE.size(THIRD, EXAMPLE, SizeOptions.of(0.8).withClaim(List.of(claim)), ONE);
            assertThat(size.rows().get(0).claim()).isEqualTo(claim);
            assertThat(formula(THIRD, EXAMPLE, TrialSize.of(size.n())).probability(claim))
                    .isGreaterThanOrEqualTo(0.8);
            assertThat(formula(THIRD, EXAMPLE, TrialSize.of(size.n() - 1)).probability(claim))
                    .isLessThan(0.8);
            assertThat((double) size.rows().get(0).screened()).isCloseTo(2.0 * size.n(), within(2.0));
            assertThat(size.protocol().get(0))
                    .contains("Simes", "Stage 1 has " + Math.round(size.n() / 3.0) + " patients", "overrules");
        }
    }

    @Test
    void theBestBarsGainPowerAndKeepTheirSafeguards() {
        Optimum optimum = ENGINE.optimize(
                BARS.withTest(TwoArmTest.SCORE),
                EXAMPLE,
                OptimizeOptions.defaults().withN(400));
        BiFunction<Design, ByMarker, Power> under =
                (design, effect) -> formula(design, EXAMPLE.withEffect(effect), TrialSize.of(400));
        assertThat(under.apply(optimum.design(), EXAMPLE.effect()).probability(Claims.ANY))
                .isEqualTo(optimum.rows().get(1).power())
                .isGreaterThan(under.apply(BARS, EXAMPLE.effect()).probability(Claims.ANY) + 0.01);
        assertThat(under.apply(optimum.design(), ByMarker.both(0.4)).probability(Claims.OVERALL))
                .isGreaterThan(under.apply(BARS, ByMarker.both(0.4)).probability(Claims.OVERALL) - 0.002);
        assertThat(under.apply(optimum.design(), ByMarker.both(0))
                        .selection()
                        .get(3)
                        .probability())
                .isCloseTo(Normal.above(-0.1 * Math.sqrt(20)) * Normal.above(-0.05 * Math.sqrt(30)), within(0.002));
    }

    /** An early look would see three positives. The formula takes them to have an estimate, and recommends it. */
    @Test
    void timingsAreRankedBySimulationWhereTheFormulaFails() {
        BinaryScenario rare = BinaryScenario.of(0.1, new ByMarker(0.1, 0.3), new ByMarker(0.4, 0.3));
        Optimum optimum = ENGINE.optimize(
                AdaptiveEnrichmentDesign.defaults(),
                rare,
                OptimizeOptions.defaults().withN(120));
        ToDoubleFunction<Design> power = design ->
                ENGINE.simulate(design, rare, 120, 20_000, 2).row(Claims.ANY).probability();
        assertThat(power.applyAsDouble(optimum.design()))
                .isCloseTo(optimum.rows().get(1).power(), within(0.02))
                .isGreaterThan(power.applyAsDouble(AdaptiveEnrichmentDesign.defaults()) - 0.02);
    }

    @Test
    void aComparisonSetsItsClaimsBesideThoseThatCoverTheSameGroup() {
        List<Comparison.Row> rows = ENGINE.compare(
                        List.of(SubgroupDesign.mast(), THIRD),
                        EXAMPLE,
                        CompareOptions.defaults().withN(600).withTrials(2000),
                        ONE)
                .rows();
        assertThat(rows)
                .extracting(Comparison.Row::claim)
                .containsExactly(Claims.POSITIVE, Claims.ANY, Claims.NEGATIVE, Claims.OVERALL);
        assertThat(rows.get(1).figures().power()).isCloseTo(0.87787 + 0.06260, within(1e-3));
        assertThat(rows.get(1).figures().cost().screened()).isEqualTo(1200);
    }

    private static void refused(String argument, Design design, Scenario scenario, TrialSize size) {
        assertThatExceptionOfType(InvalidInputException.class)
                .isThrownBy(() -> ENGINE.generate(design, scenario, size, 1))
                .matches(refusal -> refusal.argument().equals(argument));
    }

    @Test
    void whatItCannotDoIsRefusedByName() {
        TrialSize n = TrialSize.of(600);
        refused("n", THIRD, EXAMPLE, TrialSize.of(4));
        refused("n_positive", THIRD, EXAMPLE, n.withNPositive(200));
        refused("stage1_events", THIRD.withStage1Events(50), EXAMPLE, n);
        refused("stage1_events", THIRD.withStage1Events(250), TIMED, n);
        refused("events", THIRD.withStage1Events(150), TIMED, n.withEvents(150));
        refused("events_positive", THIRD, TIMED, n.withEventsPositive(100));
        refused("cut", THIRD, TIMED, n.withCut(new Cut(null, null, 30.0, null, null)));
        refused("threshold", THIRD.withThreshold(AdaptiveEnrichmentDesign.Bars.byGroup(0.9, -0.1)), TIMED, n);
        refused("interim_maturity", THIRD.withInterimMaturity(0.0), TIMED.withTimeline(Timeline.COMPLETE), n);
        refused(
                "accrual_rate",
                THIRD,
                TIMED.withTimeline(TIMED.timeline().withAccrual(List.of(30.0, 0.0), List.of(25.0))),
                n);
        assertThatExceptionOfType(InvalidInputException.class)
                .isThrownBy(
                        () -> ENGINE.size(THIRD, EXAMPLE, SizeOptions.of(0.8).withClaim(List.of("overall")), ONE))
                .withMessageContaining("its interim look drops");
    }
}
