package org.markertrial.impl.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.byFormula;
import static org.markertrial.impl.Fixtures.conclusion;
import static org.markertrial.impl.Fixtures.near;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;

/** The truth here is a simulation of 40,000 trials with a seed of its own, whose standard error is 0.25 points at most. */
@Tag("simulates")
class PowerMethodsTest {
    private static final SubgroupDesign OVERALL = SubgroupDesign.of(SubgroupDesign.Procedure.OVERALL);
    private static final SurvivalScenario USUAL = SurvivalScenario.ofMedian(
                    0.4, new ByMarker(0.6, 1), ByMarker.both(10))
            .withTimeline(Timeline.over(12, 6));

    private static double truth(Design design, Scenario scenario, int n, String claim) {
        return ENGINE.simulate(design, scenario, n, 40_000, 99).row(claim).probability();
    }

    private static Power power(Design design, Scenario scenario, int n, SizeOptions.Method method) {
        return ENGINE.power(
                design, scenario, PowerOptions.of(List.of(TrialSize.of(n))).withMethod(method), Execution.standard());
    }

    private static Size size(Design design, Scenario scenario, SizeOptions.Method method) {
        return ENGINE.size(design, scenario, SizeOptions.of(0.8).withMethod(method), Execution.standard());
    }

    /** Moments give 53% to 617 patients, who have 51%: the small arms of the two groups bias the interaction the same way. */
    @Test
    void theErrorsOfTwoGroupsAddUpInAnInteraction() {
        Design design = StrategyDesign.defaults().withPTreated(0.25);
        Scenario scenario = SurvivalScenario.ofMedian(0.2886, new ByMarker(1.708, 1.108), ByMarker.both(10));
        int n = ENGINE.size(design, scenario, SizeOptions.of(0.53), Execution.standard())
                .rows()
                .get(0)
                .n();
        assertThat(truth(design, scenario, n, Claims.INTERACTION)).isCloseTo(0.53, within(0.015));
    }

    @Test
    void anOrdinaryTrialKeepsItsFormulaAndHasNoWarning() {
        Size size = ENGINE.size(SubgroupDesign.mast(), USUAL, 0.8);
        assertThat(size.rows())
                .isEqualTo(byFormula(SubgroupDesign.mast(), USUAL).rows());
        assertThat(size.account().warnings()).isEmpty();
    }

    @Test
    void aVeryLargeTrialIsCheckedToo() {
        Design design = OVERALL.withPTreated(0.75);
        Scenario cancelling = USUAL.withHazardRatio(SeriesByMarker.of(0.5, 1.32));
        Size formula = byFormula(design, cancelling);
        Size auto = ENGINE.size(design, cancelling, 0.8);
        assertThat(formula.n()).isGreaterThan(20_000);
        assertThat(formula.account().warns(Notice.Code.ROUGH_FORMULA)).isTrue();
        assertThat(auto.rows().get(0).method()).isEqualTo(SizeOptions.Method.MOMENTS);
        assertThat(auto.account().statements())
                .anyMatch(statement -> statement.contains("\"moments\" was used instead"));
    }

    @Test
    void aTrialTooLargeToSimulateSaysThatItWasNotChecked() {
        Scenario rare = SurvivalScenario.ofHazard(0.5, ByMarker.both(0.3), ByMarker.both(1e-7))
                .withTimeline(Timeline.over(12, 12));
        assertThat(ENGINE.size(OVERALL, rare, 0.8).account().warnings())
                .anyMatch(warning -> warning.message().contains("could not be checked"));
    }

    static List<Design> tests() {
        StratifiedDesign uneven = StratifiedDesign.defaults().withPTreated(0.25);
        return List.of(
                SubgroupDesign.enrichment().withPTreated(0.25),
                uneven,
                uneven.withTest(TestMethod.JOINT),
                uneven.withTest(TestMethod.PER_GROUP),
                uneven.withTest(TestMethod.COMMON_EFFECT),
                StrategyDesign.defaults().withTest(TestMethod.BETWEEN_STRATEGY).withPUnguided(0.25));
    }

    @ParameterizedTest
    @MethodSource("tests")
    void momentsServeADelayedEffectAtUnequalAllocation(Design design) {
        Scenario delayed = USUAL.withHazardBreaks(List.of(2.0))
                .withHazardRatio(new SeriesByMarker(List.of(1.0, 0.45), List.of(1.0, 1.0)));
        Power.Row row =
                power(design, delayed, 700, SizeOptions.Method.MOMENTS).rows().get(0);
        near(row.probability(), truth(design, delayed, 700, row.claim()), 0.02);
    }

    @ParameterizedTest
    @EnumSource(names = {"MAST", "FALLBACK", "OVERALL_AND_POSITIVE", "PARALLEL"})
    void everyMethodPowersThePositivesOwnTest(SubgroupDesign.Procedure procedure) {
        // Each arm of the positives needs 2 (2.0141 + 0.8416)^2 / 0.3^2 = 181.2 patients, however much the negatives
        // gain.
        Scenario everyone = NormalScenario.of(0.5, ByMarker.both(0.3));
        for (SizeOptions.Method method : SizeOptions.Method.values()) {
            Size size = size(SubgroupDesign.of(procedure), everyone, method);
            // 10,000 trials give the size to 1%, and this is four times that.
            near(size.rows().get(0).nExact(), 4 * 181.2, 0.04 * 4 * 181.2);
            assertThat(conclusion(size)).contains("marker-positive patients' own test");
        }
    }

    @Test
    void looksThatCostPowerAreAllowedFor() {
        Design design =
                SubgroupDesign.mast().withMonitoring(Monitoring.at(0.3, 0.6).withInefficacy(SeriesByMarker.of(1, 1)));
        Scenario scenario = NormalScenario.of(0.5, new ByMarker(0.5, 0));
        Size size = ENGINE.size(design, scenario, 0.8);
        assertThat(size.n())
                .isGreaterThan(byFormula(design.withMonitoring(null), scenario).n() * 5 / 4);
        near(truth(design, scenario, size.n(), Claims.POSITIVE), 0.8, 0.02);
    }

    /** By hand: Schoenfeld's 120.3 events in 240 patients, who enter over 12 months with median times of 12 and 20. */
    @Test
    void aSizeFindsTheFollowUpThatWasLeftOut() {
        Scenario scenario = SurvivalScenario.ofMedian(0.5, ByMarker.both(0.6), ByMarker.both(12))
                .withTimeline(Timeline.atRateFor(40, 12));
        Size.Row row = byFormula(SubgroupDesign.enrichment(), scenario).rows().get(0);
        assertThat(row.n()).isEqualTo(240);
        near(row.duration(), 21.6794, 1e-3);
    }

    @Test
    void aTinyTrialIsTheSmallestThatHasThePower() {
        Scenario huge = NormalScenario.of(0.5, ByMarker.both(3));
        int n = ENGINE.size(SubgroupDesign.enrichment(), huge, 0.9).n();
        assertThat(truth(SubgroupDesign.enrichment(), huge, n, Claims.POSITIVE)).isGreaterThan(0.88);
    }

    @Test
    void ratesWithoutVarianceAreSimulated() {
        Scenario certain = BinaryScenario.of(0.5, ByMarker.both(0), ByMarker.both(1));
        // With 10 patients the score statistic is √10 unless an arm is empty, which has chance 2 / 2^10.
        near(
                ENGINE.power(SubgroupDesign.enrichment().withTest(TwoArmTest.SCORE), certain, 10)
                        .probability(Claims.POSITIVE),
                1 - 2 / 1024.0,
                0.002);
        // With one patient in an arm, the permutation test's mid-p is 1/20.
        near(
                ENGINE.power(SubgroupDesign.enrichment(), certain, 10).probability(Claims.POSITIVE),
                1 - 22 / 1024.0,
                0.003);
    }

    @Test
    void aLiberalTestIsReportedByEveryMethodAndABetterOneIsNot() {
        Scenario rare = BinaryScenario.of(0.5, ByMarker.both(0.02), ByMarker.both(0.2));
        SubgroupDesign design = SubgroupDesign.enrichment().withPTreated(0.25).withTest(TwoArmTest.SCORE);
        for (SizeOptions.Method method : SizeOptions.Method.values()) {
            assertThat(power(design, rare, 100, method).account().warns(Notice.Code.LEVEL_INFLATED))
                    .isTrue();
        }
        SubgroupDesign exact = design.withTest(TwoArmTest.EXACT);
        Scenario nothing = BinaryScenario.of(0.5, ByMarker.both(0.02), ByMarker.both(0.02));
        assertThat(truth(design, nothing, 100, Claims.POSITIVE)).isGreaterThan(1.2 * 0.025);
        assertThat(truth(exact, nothing, 100, Claims.POSITIVE)).isLessThan(0.025);
        assertThat(ENGINE.power(exact, rare, 100).account().warnings()).isEmpty();
    }

    @Test
    void missedPositivesAreExplainedAndNotTakenForALiberalTest() {
        Scenario missing = BinaryScenario.of(0.7, ByMarker.both(0.1), new ByMarker(0.6, 0.1))
                .withAssay(new Assay(0.8, 1, 0));
        Power power = ENGINE.power(SubgroupDesign.mast(), missing, 200);
        assertThat(power.probability(Claims.NEGATIVE)).isGreaterThan(0.3);
        assertThat(power.account().warnings()).isEmpty();
        assertThat(power.account().statements()).anyMatch(said -> said.contains("positives whom the assay misses"));
    }

    /** Negatives often have no event or an empty arm. R's own simulations give 165 and 65 patients 88.9% and 90.3%. */
    @Test
    void aTinyNegativeGroupDoesNotInflateTheSize() {
        Scenario rareEvents = SurvivalScenario.ofMedian(0.9, new ByMarker(0.5, 1), new ByMarker(6, 120))
                .withTimeline(Timeline.over(12, 6));
        Scenario fewPatients = BinaryScenario.of(0.95, ByMarker.both(0.2), new ByMarker(0.6, 0.2));
        assertThat(ENGINE.size(SubgroupDesign.mast(), rareEvents, 0.9).n()).isBetween(160, 180);
        assertThat(ENGINE.size(SubgroupDesign.mast(), fewPatients, 0.9).n()).isBetween(61, 69);
        assertThat(size(SubgroupDesign.mast(), fewPatients, SizeOptions.Method.SIMULATION)
                        .account()
                        .warns(Notice.Code.TRIALS_NOT_ANALYSED))
                .isTrue();
        Design perGroup = StratifiedDesign.defaults().withTest(TestMethod.PER_GROUP);
        near(truth(perGroup, fewPatients, 65, Claims.POSITIVE), 0.91, 0.02);
    }

    /** R's own simulation gives 64.7%, where the moments give 60%. */
    @Test
    void aCheckGoesOnUntilItKnows() {
        Design design = StrategyDesign.defaults().withPUnguided(0.2).withPTreated(0.2);
        Power power =
                ENGINE.power(design, BinaryScenario.of(0.5, new ByMarker(0.1, 0.02), new ByMarker(0.232, 0.02)), 1799);
        near(power.probability(Claims.INTERACTION), 0.647, 0.015);
        assertThat(power.account().warns(Notice.Code.ROUGH_FORMULA)).isFalse();
    }

    /** Power goes from 20% at 60 patients to 71% at 116, much faster than the search projects. */
    @Test
    void aSearchFindsItsSizeWherePowerRisesSteeply() {
        Design design = StrategyDesign.defaults().withFirstStage(17);
        Scenario scenario = BinaryScenario.of(0.495, new ByMarker(0.0102, 0.0138), new ByMarker(0.216, 0.00365));
        near(truth(design, scenario, ENGINE.size(design, scenario, 0.5).n(), Claims.INTERACTION), 0.5, 0.02);
    }

    /** The log-rank test's moments are 2.7 points too high here. */
    @Test
    void theThresholdDesignIsCheckedWithItsOwnTest() {
        Design design = ThresholdDesign.defaults()
                .withProcedure(ThresholdDesign.Procedure.BROAD)
                .withAlpha(0.04)
                .withPTreated(2.0 / 3);
        Scenario scenario = new ThresholdScenario(
                0.3229,
                0.4472,
                ThresholdScenario.Shape.LINEAR,
                null,
                0.02219,
                1,
                Timeline.COMPLETE,
                List.of(),
                AnalysisOptions.Benefit.HIGHER);
        near(truth(design, scenario, ENGINE.size(design, scenario, 0.78).n(), Claims.OVERALL), 0.78, 0.02);
    }

    /** The formula is 2.5 points too low here, although every pool is large. */
    @Test
    void aPartlyMeasuredTrialIsCheckedBySimulation() {
        Design design = StrategyDesign.defaults().withMarkerMeasured(StrategyDesign.MarkerMeasured.GUIDED);
        Scenario scenario = new NormalScenario(
                0.811,
                new ByMarker(1.789, 0.3262),
                1,
                new ByMarker(0.5392, 0),
                Assay.PERFECT,
                List.of(),
                AnalysisOptions.Benefit.HIGHER,
                Timeline.COMPLETE,
                0);
        near(truth(design, scenario, ENGINE.size(design, scenario, 0.85).n(), Claims.INTERACTION), 0.85, 0.02);
    }

    @Test
    void aCheckDoesNotDependOnThreads() {
        SizeOptions options = SizeOptions.of(0.8);
        Design design = SubgroupDesign.mast().withPTreated(0.75);
        Scenario scenario = BinaryScenario.of(0.2, ByMarker.both(0.02), new ByMarker(0.4, 0.02));
        assertThat(ENGINE.size(design, scenario, options, ONE))
                .isEqualTo(ENGINE.size(design, scenario, options, ONE.withThreads(3)));
    }

    /** The formula fails at its own size here, but would pass at the size that simulation finds. */
    @Test
    void aComparisonGivesThePowerOfTheMethodThatFoundTheSize() {
        Scenario scenario = BinaryScenario.of(0.5, ByMarker.both(0.05), ByMarker.both(0.6));
        Design design = SubgroupDesign.enrichment().withPTreated(0.75);
        Comparison.Row row = ENGINE.compare(
                        List.of(design), scenario, CompareOptions.defaults().withTrials(0), ONE)
                .rows()
                .get(0);
        assertThat(row.figures().method()).isEqualTo(SizeOptions.Method.SIMULATION);
        assertThat(row.figures().power())
                .isEqualTo(
                        ENGINE.simulate(design, scenario, row.figures().cost().n(), 40_000, 1)
                                .row(Claims.POSITIVE)
                                .probability());
    }

    @Test
    void theAdjustedStrategyTestIsJudgedUnderItsOwnNull() {
        Design design = StrategyDesign.defaults()
                .withUnguided(StrategyDesign.Unguided.REVERSE)
                .withTest(TestMethod.BETWEEN_STRATEGY)
                .withMarginalEffect(0.5)
                .withPrevalence(0.8);
        Comparison.Row row = ENGINE.compare(
                        List.of(design),
                        NormalScenario.of(0.8, new ByMarker(0.7, -0.3)),
                        CompareOptions.defaults().withN(400),
                        ONE)
                .rows()
                .get(0);
        near(
                row.figures().falsePositive().rate(),
                0.05,
                4 * row.figures().falsePositive().stdError());
    }
}
