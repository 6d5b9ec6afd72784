package org.markertrial.impl.designs.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.ERCC1;
import static org.markertrial.impl.Fixtures.K80;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.OVARIAN;
import static org.markertrial.impl.Fixtures.byFormula;
import static org.markertrial.impl.Fixtures.counts;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.markertrial.api.Bounds;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.numerics.Normal;

class StrategyPlanningTest {
    private static final StrategyDesign DESIGN = StrategyDesign.defaults();
    private static final StrategyDesign BETWEEN = DESIGN.withTest(TestMethod.BETWEEN_STRATEGY);

    private static Size.Row size(Design design, Scenario scenario) {
        return byFormula(design, scenario).rows().get(0);
    }

    @Test
    void sizesFollowTheFormulas() {
        double cells = 0.53 * 0.47 / 0.435 + 0.33 * 0.67 / 0.145 + 0.23 * 0.77 / 0.105 + 0.47 * 0.53 / 0.315;
        near(size(DESIGN.withTest(TestMethod.WALD), ERCC1).nExact(), K80 * cells / 0.44 / 0.44, 1e-8);
        near(ENGINE.size(DESIGN, ERCC1, 0.8).sameTreatment(), 0.5, 1e-12);
        near(
                size(
                                StratifiedDesign.defaults(),
                                NormalScenario.of(0.25, new ByMarker(1, 0)).withSd(2))
                        .nExact(),
                K80 * 4 * (16 + 16 / 3.0),
                1e-8);
        near(
                size(StratifiedDesign.defaults().withTest(TestMethod.PER_GROUP), OVARIAN)
                        .nExact(),
                2 * K80 * (0.3 + 0.46) / 0.04,
                1e-8);
        assertThat(size(BETWEEN.withUnguided(StrategyDesign.Unguided.REVERSE), OVARIAN)
                        .n())
                .isEqualTo(158);
        assertThat(size(BETWEEN, OVARIAN).n()).isEqualTo(708);
        Scenario survival = SurvivalScenario.ofHazard(0.3, new ByMarker(0.5, 1), ByMarker.both(1));
        near(
                size(DESIGN.withTest(TestMethod.WEIGHTED_LOGRANK), survival).eventsExact(),
                16 * K80 / (3 * 0.21 * Math.pow(Math.log(2), 2)),
                1e-6);
    }

    @Test
    void theJointTestsPowerMatchesANoncentralChiSquare() {
        Design joint = StratifiedDesign.defaults().withTest(TestMethod.JOINT);
        Scenario scenario = NormalScenario.of(0.5, new ByMarker(0.5, -0.2));
        near(ENGINE.power(joint, scenario, 200).probability(Claims.ANY), 0.6718369309, 1e-9);
        near(ENGINE.size(joint, scenario, 0.6718369309).rows().get(0).nExact(), 200, 1e-6);
    }

    @Test
    void anImperfectAssayShrinksTheVisibleInteraction() {
        Scenario scenario = NormalScenario.of(0.5, new ByMarker(1, 0)).withAssay(new Assay(0.9, 0.9, 0.2));
        Size size = ENGINE.size(StratifiedDesign.defaults(), scenario, 0.8);
        near(size.rows().get(0).nExact(), K80 * 4 * (2 + 2 * 1.09) / 0.64, 1e-8);
        assertThat(size.rows().get(0).screened()).isEqualTo((long) Math.ceil(size.n() / 0.8));
    }

    @Test
    void optimaFollowZangsTheorems() {
        StrategyDesign best = (StrategyDesign) ENGINE.optimize(DESIGN, ERCC1).design();
        double u = Math.sqrt(0.1771) / (Math.sqrt(0.1771) + Math.sqrt(0.2491));
        double v = Math.sqrt(0.2211) / (Math.sqrt(0.2211) + Math.sqrt(0.2491));
        near(best.pUnguided(), u + v, 1e-12);
        near(best.pTreated(), u / (u + v), 1e-12);
        double a = Math.sqrt(0.2491 * 0.42 + 0.1771 * 0.58);
        near(
                ENGINE.optimize(StratifiedDesign.defaults(), ERCC1).design().pTreated(),
                a / (a + Math.sqrt(0.2211 * 0.42 + 0.2491 * 0.58)),
                1e-12);
    }

    @Test
    void boundsAndRespondersAreRespected() {
        OptimizeOptions bounded = OptimizeOptions.defaults().withPUnguided(new Bounds(0.2, 0.6));
        near(((StrategyDesign) ENGINE.optimize(DESIGN, ERCC1, bounded).design()).pUnguided(), 0.6, 1e-9);
        OptimizeOptions kind = OptimizeOptions.defaults()
                .withObjective(OptimizeOptions.Objective.RESPONDERS)
                .withN(346);
        Optimum.Row best = ENGINE.optimize(DESIGN, ERCC1, kind).rows().get(1);
        near(best.power(), 0.8, 1e-5);
        for (double unguided = 0.1; unguided < 0.35; unguided += 0.03) {
            for (double treated = 0.35; treated < 0.6; treated += 0.1) {
                Power power = ENGINE.power(DESIGN.withPUnguided(unguided).withPTreated(treated), ERCC1, 346);
                double responders = power.cells().stream()
                        .mapToDouble(cell -> cell.patients() * cell.mean())
                        .sum();
                assertThat(power.probability(Claims.INTERACTION) < 0.8 || responders <= best.responders())
                        .isTrue();
            }
        }
        refused(
                () -> ENGINE.optimize(DESIGN, ERCC1, bounded.withPTreated(new Bounds(1, 1))),
                "leave a cell of the test empty");
        assertThat(ENGINE.optimize(StratifiedDesign.defaults(), ERCC1, bounded)
                        .account()
                        .statements())
                .anyMatch(said -> said.contains("`p_unguided` do not apply"));
        refused(() -> ENGINE.optimize(StratifiedDesign.defaults().withTest(TestMethod.JOINT), ERCC1), "one contrast");
        refused(
                () -> ENGINE.optimize(DESIGN, NormalScenario.of(0.5, new ByMarker(1, 0)), kind),
                "needs a binary scenario");
        // The arms differ most when the unguided one treats no one, if the treatment helps both groups.
        assertThat(ENGINE.optimize(BETWEEN, NormalScenario.of(0.6, new ByMarker(0.3, 0.1)))
                        .design()
                        .pTreated())
                .isZero();
        refused(() -> ENGINE.optimize(DESIGN, ERCC1, kind.withN(50)), "no allocation reaches");
        refused(() -> ENGINE.optimize(DESIGN, ERCC1, kind.withN(null)), "needs `n`");
        refused(() -> ENGINE.optimize(SubgroupDesign.mast(), ERCC1, kind), "for its power");
    }

    @Test
    void theSecondStageUsesSmoothedRates() {
        StrategyDesign next = (StrategyDesign)
                ENGINE.nextAllocation(DESIGN, counts(4, 9, 0, 9, 0, 9, 4, 9)).design();
        double share = Math.sqrt(0.05 * 0.95) / (Math.sqrt(0.05 * 0.95) + Math.sqrt(0.45 * 0.55));
        near(next.pUnguided(), 2 * share, 1e-12);
        near(next.pTreated(), 0.5, 1e-12);
        Simulation twoStage = ENGINE.simulate(DESIGN.withFirstStage(2000), ERCC1, 3000, 200, 1);
        near(twoStage.average(Simulation.Measure.P_UNGUIDED).mean(), 0.9426, 0.005);
    }

    @Test
    void impossibleRequestsNameTheirCause() {
        Scenario flat = BinaryScenario.of(0.5, ByMarker.both(0.2), ByMarker.both(0.3));
        refused(() -> size(DESIGN, flat), "effect to be detected is zero");
        refused(() -> size(BETWEEN, flat), "effect to be detected is zero");
        refused(() -> size(DESIGN, BinaryScenario.of(0.5, ByMarker.both(0), new ByMarker(1, 0))), "no variance");
        refused(() -> size(DESIGN, NormalScenario.of(0.5, new ByMarker(1e-6, 0))), "more than 1000000000 patients");
        refused(() -> ENGINE.size(DESIGN, ERCC1, 0.04), "above the test's level");
        refused(
                () -> size(DESIGN.withUnguided(StrategyDesign.Unguided.STANDARD).withTest(TestMethod.WALD), ERCC1),
                "no treated marker-negative");
        refused(() -> size(BETWEEN.withPUnguided(1), ERCC1), "no guided arm");
        refused(() -> size(DESIGN.withTest(TestMethod.WEIGHTED_LOGRANK), ERCC1), "needs a survival endpoint");
        refused(() -> size(DESIGN.withEstimator(StrategyDesign.Estimator.EM), ERCC1), "`estimator`");
        refused(() -> size(DESIGN.withMarginalEffect(0.1), ERCC1), "`marginal_effect`");
        refused(() -> size(BETWEEN.withFirstStage(10), ERCC1), "`first_stage`");
        refused(() -> ENGINE.simulate(DESIGN.withFirstStage(100), ERCC1, 100, 1, 1), "below n");
        refused(
                () -> ENGINE.power(DESIGN, ERCC1, List.of(TrialSize.of(99).withEvents(9))),
                "needs a survival scenario");
        refused(() -> size(ThresholdDesign.defaults(), ERCC1), "needs a threshold scenario");
    }

    @Test
    void theComparisonGroupsByHypothesisAndExplainsFailures() {
        Scenario flat = BinaryScenario.of(0.5, ByMarker.both(0.2), ByMarker.both(0.4));
        List<Comparison.Row> rows = ENGINE.compare(
                        List.of(
                                DESIGN,
                                SubgroupDesign.enrichment(),
                                StratifiedDesign.defaults(),
                                ThresholdDesign.defaults()),
                        flat,
                        CompareOptions.defaults().withTrials(0),
                        ONE)
                .rows();
        assertThat(rows)
                .extracting(Comparison.Row::design)
                .containsExactly("randomized", "stratified", "enrichment", "threshold");
        assertThat(rows.get(0).note()).contains("zero");
        assertThat(rows.get(2).figures().cost().screened())
                .isEqualTo(2L * rows.get(2).figures().cost().n());
        near(
                rows.get(2).figures().outcomes().responders(),
                0.3 * rows.get(2).figures().cost().n(),
                1e-9);
        near(rows.get(2).figures().outcomes().betterShare(), 0.5, 1e-12);
    }

    @Test
    void aFormulaThatSimulationContradictsIsFlagged() {
        Scenario scenario = SurvivalScenario.ofMedian(0.4, new ByMarker(0.5, 1), ByMarker.both(10))
                .withTimeline(Timeline.over(12, 6));
        Design uneven = SubgroupDesign.mast().withPTreated(0.25);
        Size size = byFormula(uneven, scenario);
        assertThat(size.account().warns(Notice.Code.ROUGH_FORMULA)).isTrue();
        assertThat(size.protocol().get(0)).contains("the true power is about 7");
        assertThat(ENGINE.power(
                                uneven,
                                scenario,
                                PowerOptions.of(List.of(TrialSize.of(size.n()))).withMethod(SizeOptions.Method.FORMULA),
                                Execution.standard())
                        .account()
                        .warns(Notice.Code.ROUGH_FORMULA))
                .isTrue();
        assertThat(ENGINE.optimize(DESIGN, BinaryScenario.of(0.4, new ByMarker(0, 0.3), new ByMarker(0.4, 0.3)))
                        .account()
                        .warns(Notice.Code.ROUGH_FORMULA))
                .isTrue();
        assertThat(ENGINE.size(DESIGN, ERCC1, 0.8).account().warnings()).isEmpty();
    }

    @Test
    void aKnownPrevalenceMustBeTheShareThatTestsPositive() {
        StrategyDesign partial = DESIGN.withMarkerMeasured(StrategyDesign.MarkerMeasured.GUIDED);
        assertThat(ENGINE.power(partial.withPrevalence(0.58), ERCC1.withAssay(new Assay(0.8, 0.9, 0)), 900)
                        .account()
                        .warns(Notice.Code.PREVALENCE_MISMATCH))
                .isTrue();
        assertThat(ENGINE.power(partial.withPrevalence(0.58), ERCC1, 900)
                        .account()
                        .warns(Notice.Code.PREVALENCE_MISMATCH))
                .isFalse();
        refused(
                () -> size(partial.withTest(TestMethod.BETWEEN_STRATEGY).withMarginalEffect(0.1), ERCC1),
                "known `prevalence`");
    }

    /** The restricted rates are from R's glm with an identity link; the two-arm size is power.prop.test's. */
    @Test
    void scoreTestsAreSizedWithTheirOwnVariance() {
        Scenario scenario = BinaryScenario.of(0.5, new ByMarker(0.3, 0.4), new ByMarker(0.6, 0.36));
        double error = Math.sqrt((0.24 + 0.21 + 0.2304 + 0.24) / 50);
        double nullError = 0.34 / Math.sqrt(6.070130142);
        near(
                ENGINE.power(StratifiedDesign.defaults(), scenario, 200).probability(Claims.INTERACTION),
                Normal.above((1.959963985 * nullError - 0.34) / error),
                1e-5);
        near(
                ENGINE.power(StratifiedDesign.defaults().withTest(TestMethod.LIKELIHOOD_RATIO), scenario, 200)
                        .probability(Claims.INTERACTION),
                Normal.above(1.959963985 - Math.sqrt(6.113387002)),
                1e-5);
        near(
                size(SubgroupDesign.enrichment(), scenario).nExact(),
                2 * Math.pow((1.959963985 * Math.sqrt(0.495) + 0.841621234 * Math.sqrt(0.45)) / 0.3, 2),
                1e-6);
    }
}
