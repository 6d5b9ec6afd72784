package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.FACTORS;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.happens;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;

/** Blocks and minimisation, judged by the rows of generated trials and by the level of the tests that follow them. */
@Tag("simulates")
class RandomizationTest {
    private static final List<String> BY = List.of("marker", "stage", "site");
    private static final Randomization BLOCKS = new Randomization.PermutedBlocks(List.of(4, 6), BY);
    private static final Randomization MINIMIZATION = new Randomization.Minimization(BY, 0.8);
    private static final ByMarker RATES = new ByMarker(0.2, 0.4);
    private static final Scenario BINARY = BinaryScenario.of(0.4, RATES, RATES).withFactors(FACTORS);
    private static final Scenario NORMAL =
            NormalScenario.of(0.4, ByMarker.both(0)).withFactors(FACTORS);
    private static final Scenario SURVIVAL = SurvivalScenario.ofHazard(0.4, ByMarker.both(1), RATES)
            .withTimeline(Timeline.over(2, 3))
            .withFactors(FACTORS);

    private static List<Double> stratum(GeneratedTrial trial, int row) {
        return List.of(
                trial.data().markers().get(0).get(row),
                trial.factors().get(0).get(row),
                trial.factors().get(1).get(row));
    }

    /** For each stratum, the running total of a column of 0 and 1 in the rows that are kept, starting from 0. */
    private static Collection<List<Integer>> runningTotals(GeneratedTrial trial, Variable column, IntPredicate kept) {
        Map<List<Double>, List<Integer>> totals = new HashMap<>();
        IntStream.range(0, column.size()).filter(kept).forEach(row -> {
            List<Integer> total = totals.computeIfAbsent(stratum(trial, row), key -> new ArrayList<>(List.of(0)));
            total.add(total.get(total.size() - 1) + (int) column.get(row));
        });
        assertThat(totals).hasSize(12);
        return totals.values();
    }

    /** Whether a stratum's list is made of balanced blocks of these sizes, and then a block that can still be balanced. */
    private static boolean madeOfBlocks(List<Integer> total, List<Integer> sizes, double share) {
        int last = total.size() - 1;
        boolean[] endsBlock = new boolean[total.size()];
        endsBlock[0] = true;
        for (int from = 0; from <= last; from++) {
            for (int size : endsBlock[from] ? sizes : List.<Integer>of()) {
                int to = Math.min(last, from + size);
                int first = total.get(to) - total.get(from);
                long places = Math.round(size * share);
                boolean fits = first <= places && to - from - first <= size - places;
                if (fits && to == last) {
                    return true;
                }
                endsBlock[to] |= fits;
            }
        }
        return false;
    }

    @Property(tries = 60, seed = "1")
    void everyCompleteBlockIsBalancedWithinItsStratum(@ForAll long seed) {
        Random random = new Random(seed);
        int treated = 1 + random.nextInt(3);
        int unit = treated + 1 + random.nextInt(2);
        List<Integer> sizes = List.of(
                        List.of(unit), List.of(2 * unit), List.of(unit, 2 * unit), List.of(2 * unit, 3 * unit))
                .get(random.nextInt(4));
        double share = treated / (double) unit;
        Design design = StratifiedDesign.defaults()
                .withPTreated(share)
                .withRandomization(new Randomization.PermutedBlocks(sizes, BY));
        GeneratedTrial trial = ENGINE.generate(
                design,
                List.of(BINARY, NORMAL, SURVIVAL).get(random.nextInt(3)),
                TrialSize.of(1500),
                random.nextInt(1 << 30));
        assertThat(runningTotals(trial, trial.data().treatment(), row -> true))
                .allMatch(total -> madeOfBlocks(total, sizes, share));
    }

    @Example
    void simpleRandomisationDoesNotPassForBlocks() {
        GeneratedTrial trial = ENGINE.generate(StratifiedDesign.defaults(), BINARY, TrialSize.of(5000), 1);
        assertThat(runningTotals(trial, trial.data().treatment(), row -> true))
                .noneMatch(total -> madeOfBlocks(total, List.of(4, 6), 0.5));
    }

    @Property(tries = 10, seed = "2")
    void aStrategyDesignBalancesBothItsRandomisations(@ForAll long seed) {
        Random random = new Random(seed);
        Design design = StrategyDesign.defaults()
                .withPUnguided(0.75)
                .withRandomization(new Randomization.PermutedBlocks(List.of(4), BY));
        GeneratedTrial trial = ENGINE.generate(design, NORMAL, TrialSize.of(1500), random.nextInt(1 << 30));
        Variable guided = trial.data().guided();
        assertThat(runningTotals(trial, guided, row -> true)).allMatch(total -> madeOfBlocks(total, List.of(4), 0.25));
        assertThat(runningTotals(trial, trial.data().treatment(), row -> guided.get(row) == 0))
                .allMatch(total -> madeOfBlocks(total, List.of(4), 0.5));
    }

    /** The mean square of the treated patients beyond their share, at one level of each factor, over some rows. */
    private static double imbalance(GeneratedTrial trial, double share, int from, int to) {
        double squares = 0;
        for (Variable factor : List.of(
                trial.data().markers().get(0),
                trial.factors().get(0),
                trial.factors().get(1))) {
            double excess = 0;
            for (int row = 0; row < to; row++) {
                excess += factor.get(row) == 1 ? trial.data().treatment().get(row) - share : 0;
                squares += row >= from ? excess * excess : 0;
            }
        }
        return squares / (3 * (to - from));
    }

    /** Under simple randomisation the mean square grows with n, to over 1,000 in the later rows. */
    @Property(tries = 8, seed = "3")
    void minimisationKeepsTheImbalanceBounded(@ForAll long seed) {
        Random random = new Random(seed);
        double share = List.of(0.5, 2.0 / 3, 0.25).get(random.nextInt(3));
        Design design = StratifiedDesign.defaults()
                .withPTreated(share)
                .withRandomization(new Randomization.Minimization(BY, between(random, 0.75, 1)));
        GeneratedTrial trial = ENGINE.generate(design, NORMAL, TrialSize.of(50_000), random.nextInt(1 << 30));
        double early = imbalance(trial, share, 100, 5000);
        assertThat(imbalance(trial, share, 45_000, 50_000)).isLessThan(Math.min(10, 2 * early));
    }

    /** With one factor and equal arms it is Efron's (1971) coin, which ends level with chance 2 - 1/p in the long run. */
    @Example
    void minimisationOnOneFactorIsEfronsBiasedCoin() {
        Design design = SubgroupDesign.enrichment()
                .withRandomization(new Randomization.Minimization(List.of("marker"), 2.0 / 3));
        int trials = 2000;
        long level = LongStream.range(0, trials)
                .filter(seed -> Arrays.stream(ENGINE.generate(design, NORMAL, TrialSize.of(100), seed)
                                        .data()
                                        .treatment()
                                        .toArray())
                                .sum()
                        == 50)
                .count();
        happens(level / (double) trials, 0.5, trials, 0);
    }

    @Example
    void mastHoldsItsLevelUnderEachRandomiser() {
        for (Randomization randomization : List.of(Randomization.SIMPLE, BLOCKS, MINIMIZATION)) {
            for (Scenario scenario : List.of(BINARY, NORMAL, SURVIVAL)) {
                ClaimRate.of(
                                SubgroupDesign.mast().withAlpha(0.05).withRandomization(randomization),
                                scenario,
                                Claims.ANY,
                                300,
                                1)
                        .isControlledAt(0.05, 0.04);
            }
        }
    }

    @Example
    void theInteractionTestHoldsItsSizeUnderEachRandomiser() {
        for (Randomization randomization : List.of(BLOCKS, MINIMIZATION)) {
            for (Scenario scenario : List.of(BINARY, NORMAL)) {
                ClaimRate.of(
                                StrategyDesign.defaults().withRandomization(randomization),
                                scenario,
                                Claims.INTERACTION,
                                400,
                                1)
                        .isCloseTo(0.05);
            }
            ClaimRate.of(
                            StratifiedDesign.defaults().withRandomization(randomization),
                            SURVIVAL,
                            Claims.INTERACTION,
                            300,
                            1)
                    .isCloseTo(0.05);
        }
    }

    /** Permutations stay within strata; across them, the balance would make this test conservative. */
    @Example
    void thePermutationTestHoldsItsSizeUnderEachRandomiser() {
        Scenario scenario = ThresholdScenario.ofHazard(0.5, 1, 0.4)
                .withTimeline(Timeline.over(2, 3))
                .withFactors(FACTORS);

        List<String> by = List.of("stage", "site");
        for (Randomization randomization :
                List.of(new Randomization.PermutedBlocks(List.of(4), by), new Randomization.Minimization(by, 0.8))) {
            ClaimRate.of(
                            ThresholdDesign.defaults()
                                    .withProcedure(ThresholdDesign.Procedure.B)
                                    .withAlpha(0.2)
                                    .withSearch(CutoffSearch.defaults().withCutoffs(List.of(0.25, 0.5, 0.75)))
                                    .withResampling(new Resampling(49, 0, 0))
                                    .withRandomization(randomization),
                            scenario,
                            Claims.ANY,
                            100,
                            1)
                    .isCloseTo(0.2);
        }
    }
}
