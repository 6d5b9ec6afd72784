package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.EnrichmentAnalysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Threshold;
import org.markertrial.api.scenario.Endpoint;

/** A generated trial, analysed at each look as its statistician would, gets the simulator's decisions. */
@Tag("simulates")
class LookByLookTest {
    /**
     * A simulation's boundaries are at the information that is expected, and an analysis's at that which was reached. Where a statistic falls between the two, the analysis must agree once it is given the information that was expected. That must be seldom. */
    @Property(shrinking = ShrinkingMode.OFF)
    void inEveryDesign(@ForAll RandomTrial.Kind kind) {
        Random random = new Random(kind.ordinal());
        assertThat(IntStream.range(0, 45)
                        .filter(trial -> !agrees(kind, Endpoint.values()[trial % 3], random))
                        .count())
                .isLessThanOrEqualTo(kind == RandomTrial.Kind.ADAPTIVE ? 0 : 4);
    }

    private static boolean agrees(RandomTrial.Kind kind, Endpoint endpoint, Random random) {
        RandomTrial plain = RandomTrial.of(kind, endpoint, 480 + random.nextInt(400), random);
        // The adjusted p-values of a parametric test with looks take seconds, so few trials have one.
        if (plain.design() instanceof GraphDesign graph && random.nextInt(30) > 0) {
            plain = plain.with(graph.withTest(GraphDesign.Test.BONFERRONI));
        }
        boolean monitored = kind != RandomTrial.Kind.ADAPTIVE;
        RandomTrial trial = monitored
                ? plain.with(plain.design()
                        .withMonitoring(Monitoring.at(Trials.between(random, 0.35, 0.5), 0.75)
                                .withSpending(
                                        RandomTrial.any(
                                                random, Monitoring.Spending.OBRIEN_FLEMING, Monitoring.Spending.POCOCK),
                                        null)))
                : plain;
        GeneratedTrial patients = trial.generate();
        Map<Integer, List<Simulation.TrialRow>> looks = ENGINE
                .simulate(
                        trial.design(),
                        trial.scenario(),
                        SimulationOptions.of(TrialSize.of(trial.n()), 1, trial.seed())
                                .withPerTrial(true),
                        ONE_THREAD)
                .perTrial()
                .stream()
                .collect(Collectors.groupingBy(Simulation.TrialRow::look, TreeMap::new, Collectors.toList()));
        assertThat(looks).isNotEmpty();
        if (!monitored) {
            return agree(trial.analyze(patients.data()), looks.get(2));
        }
        PlannedInformation planned = ENGINE.power(
                        trial.design(),
                        trial.scenario(),
                        PowerOptions.of(List.of(TrialSize.of(trial.n())))
                                .withMethod(SizeOptions.Method.SIMULATION)
                                .withTrials(100),
                        ONE_THREAD)
                .planned();
        Analysis before = null;
        for (List<Simulation.TrialRow> rows : looks.values()) {
            TrialData data = asAt(patients, rows);
            int number = rows.get(0).look();
            before = analyse(trial.design(), data, planned, before, number);
            if (!agree(before, rows)) {
                assertThat(permutationsDecide(before)
                                || agree(asExpected(trial.design(), data, planned, before, number), rows))
                        .as("%s in %s", rows, trial.design())
                        .isTrue();
                return false;
            }
            // A marker group whose claim is made stops enrolling, and the generated trial does not.
            if (kind == RandomTrial.Kind.SUBGROUP && rows.stream().anyMatch(Simulation.TrialRow::rejected)) {
                break;
            }
        }
        return true;
    }

    private static Analysis analyse(
            Design design, TrialData data, PlannedInformation planned, Analysis before, int number) {
        if (design instanceof GraphDesign graph) {
            return RandomTrial.analyze(
                    graph,
                    data,
                    before == null
                            ? InterimLook.at(1).withPlanned(planned.atEnd())
                            : before.interim().nextLook());
        }
        InterimLook look = before == null
                ? InterimLook.of(planned).withAnalysis(1)
                : before.interim().nextLook();
        return ENGINE.analyze(
                design, data, AnalysisOptions.defaults().withLook(look.withLast(number == 3)), ONE_THREAD);
    }

    /** The two draw other permutations, which can decide a p-value that is near its level. */
    private static boolean permutationsDecide(Analysis analysis) {
        Analysis.Step last = analysis.path().get(analysis.path().size() - 1);
        return analysis.details() instanceof Threshold
                && Math.abs(last.pValue() - last.level()) < Trials.fourErrors(last.level(), 500);
    }

    private static Analysis asExpected(
            Design design, TrialData data, PlannedInformation planned, Analysis reached, int number) {
        BiFunction<String, Integer, Double> amount = (of, look) -> planned.amounts().stream()
                .filter(each -> each.look() == look && each.of().equals(of))
                .findFirst()
                .orElseThrow()
                .information();
        if (design instanceof GraphDesign graph) {
            List<GraphSummary.Result> results = reached.details(GraphAnalysis.class).looks().stream()
                    .map(look -> GraphSummary.Result.of(
                            look.claim(), look.look(), amount.apply(look.claim(), look.look()), look.pValue()))
                    .toList();
            return ENGINE.analyze(
                    graph,
                    GraphSummary.of(results),
                    AnalysisOptions.defaults().withLook(InterimLook.at(number).withPlanned(planned.atEnd())));
        }
        Function<String, List<Double>> earlier = of -> IntStream.range(1, number)
                .mapToObj(look -> amount.apply(of, look))
                .toList();
        Set<String> names = planned.atEnd().keySet();
        InterimLook look = InterimLook.of(planned)
                .withEarlier(names.stream().collect(Collectors.toMap(name -> name, earlier)))
                .withReached(
                        names.stream().collect(Collectors.toMap(name -> name, name -> amount.apply(name, number))));
        return ENGINE.analyze(design, data, AnalysisOptions.defaults().withLook(look), ONE_THREAD);
    }

    /** The patients who had entered by a look, with the follow-up that they had. */
    private static TrialData asAt(GeneratedTrial trial, List<Simulation.TrialRow> look) {
        TrialData all = trial.data();
        if (all.event() == null) {
            return RandomTrial.rows(
                    all,
                    IntStream.range(
                                    0,
                                    look.stream()
                                            .mapToInt(Simulation.TrialRow::n)
                                            .max()
                                            .orElseThrow())
                            .toArray());
        }
        return RandomTrial.asAt(all, trial.entry(), 0, row -> look.get(0).time());
    }

    /** Whether the decisions are the same. The statistics must be. */
    private static boolean agree(Analysis analysis, List<Simulation.TrialRow> simulated) {
        for (Simulation.TrialRow row : simulated) {
            // An interim look at a threshold trial leaves its subsets unseen.
            if (row.claim().equals(Claims.SUBSET) && !(analysis.details() instanceof Threshold)) {
                continue;
            }
            Analysis.Row analysed = analysis.row(row.claim());
            if (row.statistic() != null
                    && analysed.statistic() != null
                    && !(analysis.details() instanceof EnrichmentAnalysis)
                    && analysed.estimate() != null) {
                assertThat(analysed.statistic())
                        .as("%s in %s", row, analysis.design())
                        .isCloseTo(row.statistic(), within(1e-6));
            }
            if (analysed.rejected() != row.rejected()) {
                return false;
            }
        }
        return true;
    }
}
