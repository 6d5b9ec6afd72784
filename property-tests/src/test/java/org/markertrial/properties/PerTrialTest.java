package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.FACTORS;
import static org.markertrial.properties.Trials.ONE_THREAD;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.binary;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Cut;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Per-trial rows, and what they show of cuts and quotas. */
@Tag("simulates")
class PerTrialTest {
    private static final int TRIALS = 600;
    private static final SurvivalScenario SURVIVAL = SurvivalScenario.ofMedian(
                    0.4, new ByMarker(0.6, 0.9), ByMarker.both(12))
            .withTimeline(Timeline.over(20, 10));

    private static SimulationOptions options(TrialSize size, long trials, Random random) {
        return SimulationOptions.of(size, trials, random.nextInt(1 << 30)).withPerTrial(true);
    }

    private static List<Simulation.TrialRow> rowsOf(Simulation simulation, String claim) {
        return simulation.perTrial().stream()
                .filter(row -> row.claim().equals(claim))
                .toList();
    }

    private static Design design(Random random) {
        Randomization randomization = List.of(
                        Randomization.SIMPLE,
                        new Randomization.PermutedBlocks(List.of(4), List.of("marker", "stage")),
                        new Randomization.Minimization(List.of("stage", "site"), 0.8))
                .get(random.nextInt(3));
        return List.of(
                        SubgroupDesign.mast().withRandomization(randomization),
                        SubgroupDesign.of(SubgroupDesign.Procedure.FALLBACK).withRandomization(randomization),
                        StratifiedDesign.defaults()
                                .withTest(TestMethod.PER_GROUP)
                                .withRandomization(randomization),
                        StrategyDesign.defaults().withRandomization(randomization))
                .get(random.nextInt(4));
    }

    private static Scenario scenario(Random random) {
        return List.of(
                        binary(random, 0.2).withFactors(FACTORS),
                        NormalScenario.of(0.4, new ByMarker(0.6, 0.1)).withFactors(FACTORS),
                        SURVIVAL.withFactors(FACTORS))
                .get(random.nextInt(3));
    }

    private static void addsUp(Design design, Scenario scenario, SimulationOptions options) {
        Simulation simulation = ENGINE.simulate(design, scenario, options, ONE_THREAD);
        for (Simulation.Row row : simulation.rows()) {
            // A claim stands as it did at the trial's last look.
            Map<Long, Boolean> made = new HashMap<>();
            rowsOf(simulation, row.claim()).forEach(look -> made.put(look.trial(), look.rejected()));
            assertThat(made).hasSize(TRIALS);
            assertThat(made.values().stream().filter(rejected -> rejected).count() / (double) TRIALS)
                    .isEqualTo(row.probability());
        }
        assertThat(ENGINE.simulate(design, scenario, options.withPerTrial(false), ONE_THREAD)
                        .rows())
                .isEqualTo(simulation.rows());
        assertThat(ENGINE.simulate(design, scenario, options, ONE_THREAD.withThreads(3)))
                .isEqualTo(simulation);
        Tally shards = Stream.of(2, 1)
                .map(index -> ENGINE.tally(design, scenario, options, new Shard(index, 2), ONE_THREAD)
                        .get(0))
                .reduce(Tally::plus)
                .orElseThrow();
        assertThat(ENGINE.summarize(design, scenario, options, List.of(shards))).isEqualTo(simulation);
    }

    @Property(tries = 12, seed = "1")
    void rowsAddUpToTheSummaryOnAnyNumberOfThreads(@ForAll long seed) {
        Random random = new Random(seed);
        addsUp(design(random), scenario(random), options(TrialSize.of(30 + random.nextInt(150)), TRIALS, random));
    }

    @Property(tries = 3, seed = "2")
    void theyAddUpOverInterimLooksToo(@ForAll long seed) {
        Random random = new Random(seed);
        addsUp(
                SubgroupDesign.mast().withMonitoring(Monitoring.at(0.4, 0.7, 1.0)),
                SURVIVAL,
                options(TrialSize.of(300), TRIALS, random));
    }

    @Property(tries = 25, seed = "3")
    void aSimulatedTrialIsJudgedAsItsPatientsAreAnalysed(@ForAll long seed) {
        Random random = new Random(seed);
        Design design = design(random);
        Scenario scenario = scenario(random);
        SimulationOptions options = options(TrialSize.of(300), 1, random);
        Analysis analysis = ENGINE.analyze(
                design,
                ENGINE.generate(design, scenario, TrialSize.of(300), options.seed())
                        .data(),
                AnalysisOptions.defaults(),
                ONE_THREAD);
        assertThat(ENGINE.simulate(design, scenario, options, ONE_THREAD).perTrial())
                .isNotEmpty()
                .allSatisfy(row -> {
                    Analysis.Row analysed = analysis.row(row.claim());
                    assertThat(row.rejected()).isEqualTo(analysed.rejected());
                    if (!row.claim().equals(Claims.ANY)) {
                        assertThat(row.statistic()).isCloseTo(analysed.statistic(), within(1e-7));
                        assertThat(row.estimate()).isCloseTo(analysed.estimate(), within(1e-7));
                    }
                });
    }

    @Property(tries = 80, seed = "4")
    void aCutIsTheFirstMomentThatMeetsItsConditionsOrIsAtMaxTime(@ForAll long seed) {
        Random random = new Random(seed);
        int events = random.nextBoolean() ? 20 + random.nextInt(120) : 1;
        int inPositives = random.nextBoolean() ? 10 + random.nextInt(40) : 1;
        Double time = random.nextBoolean() ? between(random, 5, 35) : null;
        Double followUp = random.nextBoolean() ? between(random, 0, 15) : null;
        double maxTime = between(random, 15, 60);
        Cut cut = new Cut(events, inPositives, time, followUp, maxTime);
        Simulation simulation = ENGINE.simulate(
                SubgroupDesign.mast(),
                random.nextBoolean() ? SURVIVAL : SURVIVAL.withFactors(FACTORS),
                options(TrialSize.of(200).withCut(cut), 40, random),
                ONE_THREAD);
        double earliest = Math.max(time == null ? 0 : time, followUp == null ? 0 : 20 + followUp);
        for (int trial = 0; trial < 40; trial++) {
            Simulation.TrialRow all = rowsOf(simulation, Claims.OVERALL).get(trial);
            int positive = rowsOf(simulation, Claims.POSITIVE).get(trial).events();
            boolean met = all.events() >= events && positive >= inPositives && all.time() > earliest - 1e-9;
            boolean justMet = all.events() == events || positive == inPositives || all.time() < earliest + 1e-9;
            assertThat(all.time()).isLessThanOrEqualTo(maxTime);
            assertThat((met && justMet) || all.time() == maxTime)
                    .as("%s at %s", all, cut)
                    .isTrue();
        }
    }

    @Property(tries = 10, seed = "5")
    void aQuotaFixesThePositivesInEveryTrial(@ForAll long seed) {
        Random random = new Random(seed);
        int positives = 10 + random.nextInt(100);
        Simulation simulation = ENGINE.simulate(
                SubgroupDesign.mast(),
                scenario(random),
                options(TrialSize.of(120).withNPositive(positives), 50, random),
                ONE_THREAD);
        assertThat(rowsOf(simulation, Claims.POSITIVE)).hasSize(50).allMatch(row -> row.n() == positives);
        assertThat(rowsOf(simulation, Claims.NEGATIVE)).allMatch(row -> row.n() == 120 - positives);
    }

    /** Screening ends at the later of the 30th positive and the 70th negative; the means are sums over binomial terms in R. */
    @Example
    void screeningGoesOnUntilTheSlowerQuotaIsFull() {
        Scenario scenario =
                SURVIVAL.withPrevalence(0.3).withTimeline(Timeline.atRate(10).withFollowUp(6.0));
        TrialSize size = TrialSize.of(100).withNPositive(30);
        Simulation simulation =
                ENGINE.simulate(SubgroupDesign.mast(), scenario, SimulationOptions.of(size, 5000, 1), ONE_THREAD);
        Simulation.Average screened = simulation.average(Simulation.Measure.SCREENED);
        Simulation.Average duration = simulation.average(Simulation.Measure.DURATION);
        assertThat(screened.mean()).isCloseTo(108.678386, within(4 * screened.stdError()));
        assertThat(duration.mean()).isCloseTo(108.678386 / 10 + 6, within(4 * duration.stdError()));
        assertThat(ENGINE.power(SubgroupDesign.mast(), scenario, PowerOptions.of(List.of(size)), ONE_THREAD)
                        .rows()
                        .get(0)
                        .duration())
                .isCloseTo(108.678386 / 10 + 6, within(1e-6));
    }

    @Example
    void tooManyRowsAreRefusedBeforeAnyWork() {
        SimulationOptions options =
                SimulationOptions.of(TrialSize.of(100), Limits.TRIALS, 1).withPerTrial(true);
        assertThatThrownBy(() -> ENGINE.simulate(SubgroupDesign.mast(), SURVIVAL, options, ONE_THREAD))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("could give 40000000000 rows");
    }
}
