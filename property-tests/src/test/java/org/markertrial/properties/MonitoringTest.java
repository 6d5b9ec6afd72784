package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.happens;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.WorstCase;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Planned trials with interim looks. */
@Tag("simulates")
class MonitoringTest {
    /** What the statistics of a few hundred patients can differ by from normal ones. */
    private static final double APPROXIMATION = 0.01;

    private static Double parameter(Random random, Monitoring.Spending family) {
        return switch (family) {
            case POWER -> between(random, 1, 3);
            case HSD -> between(random, -4, 1);
            default -> null;
        };
    }

    static Monitoring plan(Random random) {
        Monitoring.Spending family = Monitoring.Spending.values()[random.nextInt(4)];
        Monitoring looks = random.nextBoolean()
                ? Monitoring.at(between(random, 0.3, 0.8))
                : Monitoring.at(between(random, 0.3, 0.5), between(random, 0.6, 0.9));
        return looks.withSpending(family, parameter(random, family));
    }

    static Monitoring withInefficacy(Random random, Monitoring plan) {
        Monitoring.Spending family = Monitoring.Spending.values()[random.nextInt(4)];
        return random.nextBoolean()
                ? plan.withInefficacy(SeriesByMarker.of(0.2, 0.2))
                : plan.withInefficacySpending(family, parameter(random, family)).withBeta(0.15);
    }

    private static List<Design> designs(Random random) {
        List<Design> designs = new ArrayList<>();
        Stream.of(SubgroupDesign.Procedure.values()).map(SubgroupDesign::of).forEach(designs::add);
        designs.add(SubgroupDesign.mast().withUnavailable(SubgroupDesign.Unavailable.INCLUDE));
        Stream.of(TestMethod.AUTO, TestMethod.COMMON_EFFECT, TestMethod.PER_GROUP)
                .map(StratifiedDesign.defaults()::withTest)
                .forEach(designs::add);
        designs.add(StrategyDesign.defaults().withTest(TestMethod.BETWEEN_STRATEGY));
        designs.replaceAll(design -> design.withMonitoring(withInefficacy(random, plan(random))));
        Stream.of(TestMethod.JOINT, TestMethod.QUALITATIVE)
                .forEach(test ->
                        designs.add(StratifiedDesign.defaults().withTest(test).withMonitoring(plan(random))));
        return designs;
    }

    private static void agree(Design design, Scenario scenario, int n, int trials, long seed) {
        Power power = ENGINE.power(
                design,
                scenario,
                PowerOptions.of(List.of(TrialSize.of(n))).withMethod(SizeOptions.Method.MOMENTS),
                Execution.standard());
        Simulation simulation = ENGINE.simulate(design, scenario, n, trials, seed);
        power.rows()
                .forEach(row ->
                        happens(simulation.row(row.claim()).probability(), row.probability(), trials, APPROXIMATION));
        ExpectedSize expected = power.expected().get(1);
        averages(simulation, Simulation.Measure.PATIENTS, expected.n());
        if (scenario.endpoint() == Endpoint.SURVIVAL) {
            averages(simulation, Simulation.Measure.EVENTS, expected.events());
            averages(simulation, Simulation.Measure.DURATION, expected.duration());
        }
    }

    private static void averages(Simulation simulation, Simulation.Measure measure, double expected) {
        Simulation.Average average = simulation.average(measure);
        assertThat(average.mean()).isCloseTo(expected, within(4 * average.stdError() + APPROXIMATION * expected));
    }

    @Property(tries = 2, seed = "1")
    void integrationAgreesWithTheSimulatorInEveryDesign(@ForAll long seed) {
        Random random = new Random(seed);
        BinaryScenario scenario = BinaryScenario.of(
                        between(random, 0.3, 0.6),
                        ByMarker.both(0.4),
                        new ByMarker(between(random, 0.45, 0.48), between(random, 0.36, 0.44)))
                .withAssay(new Assay(1, 1, 0.2));
        designs(random).forEach(design -> agree(design, scenario, 4000, 50_000, seed));
    }

    @Property(tries = 3, seed = "2")
    void soItDoesWhenAnEffectIsDelayedAndTheGroupsFailAtDifferentRates(@ForAll long seed) {
        Random random = new Random(seed);
        SurvivalScenario scenario = new SurvivalScenario(
                0.5,
                new SeriesByMarker(List.of(1.0, 0.55), List.of(0.9)),
                new ByMarker(8, 16),
                null,
                List.of(2.0),
                Timeline.over(18, 12),
                Assay.PERFECT,
                List.of(),
                AnalysisOptions.Benefit.HIGHER);
        agree(designs(random).get(random.nextInt(7)), scenario, 600, 5000, seed);
    }

    @Property(tries = 2, seed = "3")
    void theLevelHoldsWhenInefficacyBoundariesAreIgnored(@ForAll long seed) {
        Random random = new Random(seed);
        BinaryScenario nothing = BinaryScenario.of(0.4, ByMarker.both(0.5), ByMarker.both(0.5));
        for (Design design : designs(random)) {
            Design ignoring = design.withMonitoring(design.monitoring().withoutInefficacy());
            assertThat(ENGINE.boundaries(design, null, null).rows())
                    .extracting(Boundaries.Row::z)
                    .isEqualTo(ENGINE.boundaries(ignoring, null, null).rows().stream()
                            .map(Boundaries.Row::z)
                            .toList());
            List<Simulation.Row> claims =
                    ENGINE.simulate(ignoring, nothing, 20_000, 1, seed).rows();
            // Each group of the per-group test has the whole level.
            boolean perGroup =
                    design instanceof StratifiedDesign stratified && stratified.test() == TestMethod.PER_GROUP;
            ClaimRate.of(
                            ignoring,
                            nothing,
                            claims.get(perGroup ? 0 : claims.size() - 1).claim(),
                            20_000,
                            seed)
                    .isControlledAt(design.alpha());
        }
    }

    @Property(tries = 25, seed = "4")
    void obrienFlemingBoundariesKeepMastsControlOfTheClaimInNegatives(@ForAll long seed) {
        SubgroupDesign design = SubgroupDesign.mast()
                .withMonitoring(plan(new Random(seed)).withSpending(Monitoring.Spending.OBRIEN_FLEMING, null));
        assertThat(((WorstCase) ENGINE.worstCase(design, WorstCaseOptions.defaults(), Execution.standard()))
                        .rows()
                        .get(0)
                        .controlled())
                .isTrue();
    }

    @Example
    void spendingEarlyLosesThatControlAndWarns() {
        SubgroupDesign design = SubgroupDesign.mast()
                .withMonitoring(Monitoring.at(0.5, 0.75).withSpending(Monitoring.Spending.HSD, 4.0));
        WorstCase.Row worst = ((WorstCase) ENGINE.worstCase(design, WorstCaseOptions.defaults(), Execution.standard()))
                .rows()
                .get(0);
        double effect = worst.meanZPositive() / Math.sqrt(worst.prevalence() * 100_000);
        Simulation simulation = ENGINE.simulate(
                design,
                BinaryScenario.of(worst.prevalence(), ByMarker.both(0.5), new ByMarker(0.5 + effect, 0.5)),
                100_000,
                200_000,
                1);
        assertThat(worst.errorRate()).isGreaterThan(0.03);
        happens(simulation.row(Claims.NEGATIVE).probability(), worst.errorRate(), 200_000, 0);
        assertThat(simulation.account().warns(Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED))
                .isTrue();
    }
}
