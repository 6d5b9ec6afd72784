package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.RandomTrial.BANDS;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.FACTORS;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.Cut;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.GraphDesign.Arm;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.Timeline;

/** Who enters each of several arms: by blocks, by minimisation, and after an arm or a band has closed. */
@Tag("simulates")
class ArmsEnrolmentTest {
    private static final List<String> BY = List.of("marker", "stage", "site");
    private static final int N = 6000;

    private static RandomProtocol unequal(Random random) {
        RandomProtocol trial = RandomProtocol.of(
                3 + random.nextInt(4), RandomTrial.any(random, Endpoint.values()), List.of(), false, random);
        List<Arm> arms = trial.design().arms().stream()
                .map(arm -> arm.name().equals("arm1") ? new Arm("arm1", 3) : arm)
                .toList();
        return trial.with(design -> design.withRandomization(Randomization.SIMPLE)
                .withMonitoring(null)
                .withArms(arms));
    }

    private static int block(RandomProtocol trial) {
        return (int) trial.design().arms().stream().mapToDouble(Arm::ratio).sum();
    }

    /**
     * The most patients by which an arm is off its share in a stratum, whenever the stratum has a multiple of {@code every}.
     *
     * @param by the places in {@link #BY} of the factors that make the strata
     */
    private static double imbalance(RandomProtocol trial, Randomization randomization, int every, List<Integer> by) {
        GeneratedTrial patients = ENGINE.generate(
                trial.design().withRandomization(randomization),
                trial.scenario((arm, band) -> 0).withFactors(FACTORS).withTimeline(Timeline.COMPLETE),
                TrialSize.of(N),
                1);
        List<Variable> factors = List.of(
                patients.data().markers().get(0),
                patients.factors().get(0),
                patients.factors().get(1));
        List<Arm> arms = trial.design().arms();
        Map<List<Double>, int[]> strata = new HashMap<>();
        double worst = 0;
        for (int row = 0; row < N; row++) {
            int patient = row;
            int[] counts = strata.computeIfAbsent(
                    by.stream().map(each -> factors.get(each).get(patient)).toList(), key -> new int[arms.size()]);
            counts[(int) patients.data().arm().get(row)]++;
            int total = IntStream.of(counts).sum();
            for (int arm = 0; arm < arms.size() && total % every == 0; arm++) {
                worst = Math.max(
                        worst, Math.abs(counts[arm] - total * arms.get(arm).ratio() / block(trial)));
            }
        }
        return worst;
    }

    @Property(tries = 20, seed = "1")
    void everyBlockHasEachArmsShareExactly(@ForAll long seed) {
        Random random = new Random(seed);
        RandomProtocol trial = unequal(random);
        int size = block(trial) * (1 + random.nextInt(2));
        Randomization blocks = new Randomization.PermutedBlocks(List.of(size), BY);
        assertThat(imbalance(trial, blocks, size, List.of(0, 1, 2))).isZero();
        assertThat(imbalance(trial, blocks, 1, List.of(0, 1, 2))).isGreaterThan(1);
    }

    /** The imbalance of simple randomisation has a standard deviation of 15 or more by the end. */
    @Property(tries = 10, seed = "2")
    void minimisationBalancesUnequalArmsOnEachFactor(@ForAll long seed) {
        Random random = new Random(seed);
        RandomProtocol trial = unequal(random);
        Randomization minimization = new Randomization.Minimization(BY, Trials.between(random, 0.75, 1));
        for (int factor = 0; factor < BY.size(); factor++) {
            assertThat(imbalance(trial, minimization, 1, List.of(factor))).isLessThan(10);
            assertThat(imbalance(trial, Randomization.SIMPLE, 1, List.of(factor)))
                    .isGreaterThan(10);
        }
    }

    /** The look comes half way through accrual, and stops only the hypothesis of one arm or band, half of whose patients then never enter. */
    @Property
    void closingAnArmOrABandSavesItsPatients(@ForAll Endpoint endpoint, @ForAll boolean arm) {
        List<Hypothesis> hypotheses = List.of(
                Hypothesis.of("H0", endpoint.name(), "middle", "high").withArm("arm1"),
                Hypothesis.of("H1", endpoint.name(), "low").withArm("arm1"),
                Hypothesis.of("H2", endpoint.name(), "middle", "high").withArm("arm2"));
        List<Double> weights = List.of(0.4, 0.3, 0.3);
        GraphDesign design = GraphDesign.of(
                        List.of(new Arm("control", 2), new Arm("arm1", 2), new Arm("arm2", 1)),
                        hypotheses.stream()
                                .map(each -> arm ? each.withBands(BANDS) : each)
                                .toList(),
                        weights,
                        GraphDesign.Shortcut.HOLM.transitions(weights))
                .withBands(BANDS)
                .withMonitoring(Monitoring.atCuts(Cut.atTime(RandomProtocol.ACCRUAL / 2), Cut.atTime(24))
                        .withEfficacyAt(List.of(2)));
        RandomProtocol trial = new RandomProtocol(design, 2000, List.of(), 2).stoppingAt(0.0);
        BiPredicate<String, String> fails = (name, band) -> arm ? name.equals("arm2") : band.equals("low");
        // With a gain of -0.7 the stop is all but sure, and with none it has an even chance.
        for (double gain : new double[] {-0.7, 0}) {
            Scenario truth = trial.scenario((name, band) -> fails.test(name, band) ? gain : 0.7);
            double saved = 2000 * (arm ? 0.2 : 0.25) / 2 * (gain == 0 ? 0.5 : 1);
            Power power = ENGINE.power(
                    trial.design(),
                    truth,
                    PowerOptions.of(List.of(TrialSize.of(2000))).withMethod(SizeOptions.Method.MOMENTS),
                    Trials.ONE_THREAD);
            Simulation simulation = ENGINE.simulate(trial.design(), truth, 2000, 500, 1);
            Simulation.Average patients = simulation.average(Simulation.Measure.PATIENTS);
            assertThat(power.expected().get(0).n()).isCloseTo(2000 - saved, within(0.01 * saved));
            assertThat(patients.mean()).isCloseTo(2000 - saved, within(4 * patients.stdError()));
            assertThat(simulation.row("H0").probability()).isGreaterThan(0.99);
        }
    }
}
