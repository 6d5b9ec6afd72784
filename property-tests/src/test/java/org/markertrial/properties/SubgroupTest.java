package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.byFormula;
import static org.markertrial.properties.Trials.happens;
import static org.markertrial.properties.Trials.pair;
import static org.markertrial.properties.Trials.plus;

import java.util.List;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.rule.OperatingCharacteristics;

@Tag("simulates")
class SubgroupTest {
    @Property(tries = 200, seed = "1")
    void underTheGlobalNullNoProcedureExceedsAlpha(
            @ForAll SubgroupDesign.Procedure procedure,
            @ForAll @DoubleRange(min = 0.01, max = 0.99) double prevalence,
            @ForAll @DoubleRange(min = 0.01, max = 0.2) double alpha) {
        OperatingCharacteristics chances = byFormula(
                SubgroupDesign.of(procedure).withAlpha(alpha), NormalScenario.of(prevalence, ByMarker.both(0)), 400);
        assertThat(chances.plan().claims()).isNotEmpty().allMatch(claim -> chances.of(claim.id()) <= alpha + 1e-10);
    }

    @Property(tries = 1000, seed = "2")
    void mastControlsAFalseClaimInNegativesByIntegration(@ForAll long seed, @ForAll @IntRange(max = 2) int level) {
        Random random = new Random(seed);
        double alpha = List.of(0.025, 0.05, between(random, 0.001, 0.2)).get(level);
        double prevalence = between(random, 0.01, 0.99);
        Scenario scenario =
                NormalScenario.of(prevalence, new ByMarker(between(random, -1, 8) / Math.sqrt(100 * prevalence), 0));
        assertThat(byFormula(SubgroupDesign.mast().withAlpha(alpha), scenario, 400)
                        .of(Claims.NEGATIVE))
                .isLessThanOrEqualTo(alpha + 1e-10);
    }

    @Property(tries = 16, seed = "3")
    void andBySimulationWithOrWithoutMonitoring(@ForAll long seed, @ForAll boolean monitored) {
        Random random = new Random(seed);
        Scenario scenario = NormalScenario.of(between(random, 0.2, 0.8), new ByMarker(between(random, 0, 1), 0));
        Design design = SubgroupDesign.mast().withMonitoring(monitored ? Monitoring.at(0.33, 0.67) : null);
        ClaimRate.of(design, scenario, Claims.NEGATIVE, 300, seed).isControlledAt(0.025);
    }

    @Property(tries = 20, seed = "5")
    void binaryMastHoldsItsLevel(@ForAll long seed, @ForAll boolean small) {
        Random random = new Random(seed);
        double prevalence = between(random, 0.2, 0.8);
        ByMarker control = pair(random, 0.1, 0.6);
        int n = small ? 200 : 600;
        Scenario noBenefit = BinaryScenario.of(prevalence, control, control);
        ClaimRate.of(SubgroupDesign.mast(), noBenefit, Claims.ANY, n, seed).isControlledAt(0.025, 0.015);
        Scenario positivesOnly = BinaryScenario.of(prevalence, control, plus(control, between(random, 0.1, 0.35), 0));
        ClaimRate.of(SubgroupDesign.mast(), positivesOnly, Claims.NEGATIVE, n, seed)
                .isControlledAt(0.025);
    }

    @Property(tries = 4, seed = "6")
    void survivalMastHoldsItsLevelWithTwoHundredPatients(@ForAll long seed) {
        Random random = new Random(seed);
        Scenario scenario = SurvivalScenario.ofMedian(between(random, 0.3, 0.7), ByMarker.both(1), pair(random, 6, 18))
                .withTimeline(Timeline.over(12, 12));
        ClaimRate.of(SubgroupDesign.mast(), scenario, Claims.ANY, 200, seed).isControlledAt(0.025, 0.02);
    }

    @Property
    void theOverallTypeProceduresExceedItAndWarn(@ForAll SubgroupDesign.Procedure procedure) {
        Assume.that(procedure.testsOverall() && procedure != SubgroupDesign.Procedure.MAST);
        Power power = ENGINE.power(SubgroupDesign.of(procedure), NormalScenario.of(0.5, new ByMarker(0.5, 0)), 400);
        assertThat(power.probability(Claims.NEGATIVE)).isGreaterThan(0.3);
        assertThat(power.account().warns(Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED))
                .isTrue();
    }

    @Property(tries = 24, seed = "4")
    void simulatedAndExactPowersAgree(
            @ForAll long seed,
            @ForAll SubgroupDesign.Procedure procedure,
            @ForAll SubgroupDesign.Unavailable unavailable) {
        Random random = new Random(seed);
        Design design = SubgroupDesign.of(procedure)
                .withUnavailable(
                        procedure == SubgroupDesign.Procedure.MAST ? unavailable : SubgroupDesign.Unavailable.EXCLUDE);
        Scenario scenario = NormalScenario.of(between(random, 0.3, 0.7), pair(random, 0, 0.3))
                .withAssay(new Assay(1, 1, 0.2));
        Simulation simulation = ENGINE.simulate(design, scenario, 800, 10_000, seed);
        OperatingCharacteristics chances = byFormula(design, scenario, 800);
        simulation.rows().forEach(row -> happens(row.probability(), chances.of(row.claim()), 10_000, 0.005));
    }

    @Example
    void monitoringHoldsItsLevelWhenTheGroupsGainInformationAtDifferentSpeeds() {
        Scenario scenario = SurvivalScenario.ofMedian(0.3, ByMarker.both(1), new ByMarker(60, 3))
                .withTimeline(Timeline.over(6, 60));
        Design design = SubgroupDesign.mast().withMonitoring(Monitoring.at(0.25, 0.5, 0.75, 0.9));
        ClaimRate.of(design, scenario, Claims.ANY, 400, 1).isControlledAt(0.025);
    }
}
