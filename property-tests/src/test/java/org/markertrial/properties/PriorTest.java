package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;
import static org.markertrial.properties.Trials.happens;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import org.markertrial.api.Execution;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ScenarioPrior;
import org.markertrial.properties.ResizedTrial.Kind;
import org.markertrial.properties.ResizedTrial.Rule;

/** A prior over scenarios is a mixture of its rows, and nothing more. */
@Tag("simulates")
class PriorTest {
    private static final int N = 300;
    private static final double[] WEIGHTS = {5, 2, 0, 3};
    private static final double TOTAL = 10;

    @Provide
    Arbitrary<Kind> oneOfEachFamily() {
        return Arbitraries.of(ResizedTrial.ONE_OF_EACH_FAMILY);
    }

    private static Scenario repeated(Scenario scenario, double... weights) {
        return new ScenarioPrior(
                scenario,
                Arrays.stream(weights)
                        .mapToObj(weight -> ScenarioPrior.Row.of(scenario, weight))
                        .toList());
    }

    private static List<Scenario> sameAs(Scenario scenario) {
        return List.of(repeated(scenario, 3), repeated(scenario, 0.2, 0, 7, 1));
    }

    /** The rows differ in their effects, prevalence and spread, and none is the centre. */
    private static ScenarioPrior mixed(Kind kind, Endpoint endpoint) {
        return new ScenarioPrior(
                ResizedTrial.scenario(kind, endpoint, false, ByMarker.both(0.25)),
                IntStream.range(0, WEIGHTS.length)
                        .mapToObj(row -> ScenarioPrior.Row.of(
                                ResizedTrial.scenario(kind, endpoint, row == 1, new ByMarker(0.2 * row, 0.1 * row)),
                                WEIGHTS[row]))
                        .toList());
    }

    private static Power byFormula(Design design, Scenario scenario) {
        return ENGINE.power(
                design,
                scenario,
                PowerOptions.of(List.of(TrialSize.of(N)))
                        .withMethod(SizeOptions.Method.FORMULA)
                        .withTrials(100),
                Execution.standard());
    }

    private static Size sized(Design design, Scenario scenario) {
        return ENGINE.size(
                design,
                scenario,
                SizeOptions.of(0.8).withMethod(SizeOptions.Method.FORMULA).withTrials(100),
                Execution.standard());
    }

    private static Simulation simulated(Design design, Scenario scenario, int trials, Execution execution) {
        return ENGINE.simulate(design, scenario, options(trials), execution);
    }

    private static SimulationOptions options(int trials) {
        return SimulationOptions.of(TrialSize.of(N), trials, 1).withPerTrial(true);
    }

    private static Endpoint endpoint(Enum<?> kind, int turn) {
        return Endpoint.values()[(kind.ordinal() + turn) % 3];
    }

    private static void haveTheSameTrials(Simulation actual, Simulation expected) {
        assertThat(actual.perTrial()).isNotEmpty().isEqualTo(expected.perTrial());
        assertThat(actual.rows()).isEqualTo(expected.rows());
        assertThat(actual.sizes()).isEqualTo(expected.sizes());
        assertThat(actual.stops()).isEqualTo(expected.stops());
        assertThat(expected.averages())
                .allSatisfy(each ->
                        assertThat(actual.average(each.measure()).mean()).isCloseTo(each.mean(), within(1e-9)));
    }

    @Property
    void aPriorOfOneScenarioIsSimulatedAsThatScenario(@ForAll RandomTrial.Kind kind, @ForAll Endpoint endpoint) {
        RandomTrial trial = RandomTrial.of(kind, endpoint, N, new Random(kind.ordinal()));
        Simulation plain = simulated(trial.design(), trial.scenario(), 20, ONE_THREAD);
        sameAs(trial.scenario())
                .forEach(prior -> haveTheSameTrials(simulated(trial.design(), prior, 20, ONE_THREAD), plain));
    }

    @Property
    void soItIsUnderARuleForTheSize(@ForAll("oneOfEachFamily") Kind kind, @ForAll boolean blinded) {
        ResizedTrial trial =
                ResizedTrial.of(kind, blinded ? Rule.BLINDED : Rule.PROMISING, endpoint(kind, blinded ? 1 : 0));
        Scenario truth = trial.truth(0.3, 0.1);
        Simulation plain = simulated(trial.design(), truth, 100, ONE_THREAD);
        sameAs(truth).forEach(prior -> haveTheSameTrials(simulated(trial.design(), prior, 100, ONE_THREAD), plain));
    }

    @Property
    void itHasThatScenariosPowerAndSize(@ForAll("oneOfEachFamily") Kind kind) {
        ResizedTrial trial = ResizedTrial.of(kind, Rule.PROMISING, endpoint(kind, 1));
        Design design =
                trial.design().withMonitoring(trial.design().monitoring().withResize(null));
        Scenario truth = trial.truth(0.5, 0.3);
        Power power = byFormula(design, truth);
        Size.Row size = sized(design, truth).rows().get(0);
        for (Scenario prior : sameAs(truth)) {
            Power assurance = byFormula(design, prior);
            assertThat(power.rows())
                    .isNotEmpty()
                    .allSatisfy(row ->
                            assertThat(assurance.probability(row.claim())).isCloseTo(row.probability(), within(1e-9)));
            assertThat(sized(design, prior).rows().get(0))
                    .extracting(Size.Row::n, Size.Row::events)
                    .containsExactly(size.n(), size.events());
        }
    }

    /** There are no looks, since their boundaries would be the centre's under the prior and each row's own without it. */
    @Property
    void assuranceIsTheWeightedMeanOfTheRowsPowers(@ForAll("oneOfEachFamily") Kind kind) {
        Endpoint endpoint = kind == Kind.MAST ? Endpoint.SURVIVAL : endpoint(kind, 1);
        Design design = ResizedTrial.of(kind, Rule.PROMISING, endpoint).design().withMonitoring(null);
        ScenarioPrior prior = mixed(kind, endpoint);
        List<Power> powers = prior.rows().stream()
                .map(row -> byFormula(design, row.scenario()))
                .toList();
        assertThat(byFormula(design, prior).rows())
                .isNotEmpty()
                .allSatisfy(row -> assertThat(row.probability())
                        .isCloseTo(
                                IntStream.range(0, WEIGHTS.length)
                                        .mapToDouble(i -> WEIGHTS[i]
                                                / TOTAL
                                                * powers.get(i).probability(row.claim()))
                                        .sum(),
                                within(1e-9)));
    }

    @Property
    void aSimulationDrawsTheRowsByWeightWhateverTheThreadsAndShards(@ForAll Kind kind) {
        int trials = 1500;
        Endpoint endpoint = endpoint(kind, 2);
        Design design = ResizedTrial.of(kind, Rule.PROMISING, endpoint).design();
        ScenarioPrior prior = mixed(kind, endpoint);
        Simulation whole = simulated(design, prior, trials, ONE_THREAD);
        assertThat(simulated(design, prior, trials, ONE_THREAD.withThreads(3))).isEqualTo(whole);
        Tally merged = IntStream.of(3, 1, 2)
                .mapToObj(index -> ENGINE.tally(design, prior, options(trials), new Shard(index, 3), ONE_THREAD)
                        .get(0))
                .reduce(Tally::plus)
                .orElseThrow();
        assertThat(ENGINE.summarize(design, prior, options(trials), List.of(merged)))
                .isEqualTo(whole);
        assertThat(whole.priorRows()).hasSize(trials).doesNotContain(3);
        IntStream.range(0, WEIGHTS.length)
                .forEach(row -> happens(
                        whole.priorRows().stream()
                                        .filter(drawn -> drawn == row + 1)
                                        .count()
                                / (double) trials,
                        WEIGHTS[row] / TOTAL,
                        trials,
                        0));
    }
}
