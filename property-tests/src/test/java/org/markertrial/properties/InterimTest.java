package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.fourErrors;
import static org.markertrial.properties.Trials.happens;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Real trials that are taken from look to look. Intervals are at 80%, where a few thousand trials can show a fault. */
@Tag("simulates")
class InterimTest {
    private static final int TRIALS = 2000;
    private static final Map<String, Double> PLANNED = Map.of(Claims.POSITIVE, 100.0, Claims.NEGATIVE, 100.0);

    /** One trial's first and last analyses, and whether the first claim's repeated intervals all held its effect. */
    private record Followed(Analysis first, Analysis last, boolean covered) {}

    /** Each group's estimate is a Brownian motion's, with a standard error of 1 at its planned information. */
    private static Followed follow(Design design, ByMarker effect, Random random, double... fractions) {
        InterimLook look = InterimLook.of(PLANNED).withAnalysis(1);
        double[] scores = new double[2];
        Analysis first = null;
        boolean covered = true;
        for (int k = 0; ; k++) {
            double time = fractions[k];
            double step = time - (k == 0 ? 0 : fractions[k - 1]);
            Arrays.setAll(
                    scores,
                    group -> scores[group] + effect.in(group == 0) * step + Math.sqrt(step) * random.nextGaussian());
            TrialSummary summary = TrialSummary.of(
                    TrialSummary.Scale.DIFFERENCE,
                    TrialSummary.Effect.of(scores[0] / time, 1 / Math.sqrt(time)),
                    TrialSummary.Effect.of(scores[1] / time, 1 / Math.sqrt(time)));
            Analysis analysis = ENGINE.analyze(
                    design,
                    summary,
                    AnalysisOptions.defaults()
                            .withLook(look.withReached(Map.of("positive", 100 * time, "negative", 100 * time))
                                    .withLast(k == fractions.length - 1)));
            first = k == 0 ? analysis : first;
            Adjusted row = analysis.looks().adjusted().get(0);
            covered &= row.repeatedLow() < effect.positive() && effect.positive() < row.repeatedHigh();
            if (analysis.interim() == null) {
                return new Followed(first, analysis, covered);
            }
            look = analysis.interim().nextLook();
        }
    }

    private static List<Followed> trials(Design design, ByMarker effect, long seed, double... fractions) {
        return new SplittableRandom(seed)
                .longs(TRIALS)
                .parallel()
                .mapToObj(own -> follow(design, effect, new Random(own), fractions))
                .toList();
    }

    private static <T> double share(List<T> trials, Predicate<T> holds) {
        return trials.stream().filter(holds).count() / (double) trials.size();
    }

    private static void exact(List<Adjusted> rows, double effect, double allowance) {
        happens(share(rows, row -> row.estimate() < effect), 0.5, rows.size(), allowance);
        happens(share(rows, row -> row.confLow() > effect), 0.1, rows.size(), allowance);
        happens(share(rows, row -> row.confHigh() < effect), 0.1, rows.size(), allowance);
    }

    /** The looks miss their planned fractions, and the trial over-runs or under-runs. */
    @Property(tries = 2, seed = "1")
    void bothGroupsEstimatesAreMedianUnbiasedAndTheirIntervalsCover(@ForAll long seed) {
        Random random = new Random(seed);
        SubgroupDesign design = SubgroupDesign.of(SubgroupDesign.Procedure.SEQUENTIAL)
                .withAlpha(0.1)
                .withMonitoring(MonitoringTest.plan(random));
        ByMarker effect = new ByMarker(between(random, 1.5, 3), between(random, 1.5, 3));
        List<Followed> trials = trials(design, effect, seed, 0.3, 0.6, between(random, 0.8, 1.2));
        for (int group = 0; group < 2; group++) {
            int index = group;
            exact(
                    trials.stream()
                            .map(trial -> trial.last.looks().adjusted().get(index))
                            .toList(),
                    effect.in(group == 0),
                    0);
        }
        assertThat(share(trials, Followed::covered)).isGreaterThan(0.8 - fourErrors(0.8, TRIALS));
        assertThat(trials)
                .allMatch(trial -> trial.last.row(Claims.POSITIVE).rejected()
                        == trial.last.looks().adjusted().get(0).pValue() < 0.1);
    }

    /** The naive interval of the same trials fails the same check. */
    @Example
    void soTheyDoInSurvivalTrialsWhereTheNaiveOnesDoNot() {
        SubgroupDesign design = SubgroupDesign.enrichment()
                .withAlpha(0.1)
                .withMonitoring(Monitoring.at(0.25, 0.5, 0.75).withSpending(Monitoring.Spending.POCOCK, null));
        SurvivalScenario scenario = SurvivalScenario.ofMedian(0.5, ByMarker.both(0.8), ByMarker.both(12))
                .withTimeline(Timeline.over(12, 12));
        List<Analysis> trials = IntStream.range(0, TRIALS)
                .parallel()
                .mapToObj(seed -> {
                    InterimLook look = InterimLook.of(Map.of("positive", 120.0, "negative", 120.0));
                    for (int events = 30; ; events += 30) {
                        Analysis analysis = ENGINE.analyze(
                                design,
                                ENGINE.generate(
                                                design,
                                                scenario,
                                                TrialSize.of(160).withEvents(events),
                                                seed)
                                        .data(),
                                AnalysisOptions.defaults().withLook(look),
                                Trials.ONE_THREAD);
                        if (analysis.interim() == null) {
                            return analysis;
                        }
                        look = analysis.interim().nextLook();
                    }
                })
                .toList();
        exact(trials.stream().map(trial -> trial.looks().adjusted().get(0)).toList(), 0.8, 0);
        assertThat(share(trials, trial -> trial.row(Claims.POSITIVE).confHigh() < 0.8))
                .isGreaterThan(0.1 + fourErrors(0.1, TRIALS));
    }

    /** Among the trials that a look rates alike, a claim is made as often as it said. */
    @Example
    void conditionalPowerAtTheTrueEffectIsCalibrated() {
        ByMarker effect = new ByMarker(2, 1.5);
        Design design = SubgroupDesign.of(SubgroupDesign.Procedure.FALLBACK)
                .withAlphaPositive(0.01)
                .withMonitoring(Monitoring.at(0.5));
        Map<Boolean, List<double[]>> halves = trials(design, effect, 1, 0.5, 1).parallelStream()
                .filter(trial -> trial.first.interim() != null)
                .map(trial -> new double[] {
                    ENGINE.conditionalPower(
                                    design,
                                    trial.first.interim(),
                                    Map.of(Claims.POSITIVE, effect.positive(), Claims.NEGATIVE, effect.negative()))
                            .probability(Claims.OVERALL),
                    trial.last.row(Claims.OVERALL).rejected() ? 1 : 0
                })
                .collect(Collectors.partitioningBy(pair -> pair[0] > 0.5));
        halves.values()
                .forEach(half -> happens(
                        share(half, pair -> pair[1] == 1),
                        half.stream().mapToDouble(pair -> pair[0]).average().orElseThrow(),
                        half.size(),
                        0));
    }

    @Example
    void thePredictedDateOfTheNextLookCovers() {
        SubgroupDesign design = SubgroupDesign.enrichment().withMonitoring(Monitoring.at(0.4));
        SurvivalScenario scenario = SurvivalScenario.ofMedian(0.5, ByMarker.both(1), ByMarker.both(12))
                .withTimeline(Timeline.over(24, 12));
        List<double[]> trials = IntStream.range(0, 600)
                .parallel()
                .mapToObj(seed -> {
                    double[] times = IntStream.of(60, 150)
                            .mapToDouble(events -> ENGINE.simulate(
                                            design.withMonitoring(null),
                                            scenario,
                                            SimulationOptions.of(
                                                    TrialSize.of(300).withEvents(events), 1, seed),
                                            Trials.ONE_THREAD)
                                    .average(Simulation.Measure.DURATION)
                                    .mean())
                            .toArray();
                    InterimLook look = InterimLook.of(Map.of("positive", 150.0, "negative", 150.0))
                            .withRecruitment(new Recruitment(times[0], 300, 12.5, null));
                    return ENGINE
                            .analyze(
                                    design,
                                    ENGINE.generate(
                                                    design,
                                                    scenario,
                                                    TrialSize.of(300).withEvents(60),
                                                    seed)
                                            .data(),
                                    AnalysisOptions.defaults().withLook(look),
                                    Trials.ONE_THREAD)
                            .looks()
                            .prediction()
                            .stream()
                            .map(next ->
                                    new double[] {next.delayLow(), next.delay(), next.delayHigh(), times[1] - times[0]
                                    });
                })
                .flatMap(Function.identity())
                .toList();
        happens(share(trials, row -> row[3] < row[1]), 0.5, trials.size(), 0);
        happens(share(trials, row -> row[0] < row[3] && row[3] < row[2]), 0.95, trials.size(), 0);
    }
}
