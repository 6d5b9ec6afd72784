package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.mapped;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.result.Threshold;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;

/** The same question, put in another way, has the same answer. */
class EstimandTest {
    private static void same(Analysis first, Analysis second) {
        assertThat(figures(second)).containsExactly(figures(first), within(1e-7));
    }

    /** All but the p-values of permutation tests, which depend on the order of the rows as they do on the seed. */
    private static double[] figures(Analysis analysis) {
        Stream<Double> cutoffs = analysis.details() instanceof Threshold threshold
                ? threshold.cutoff().stream().map(Threshold.Cutoff::estimate)
                : Stream.empty();
        return Stream.concat(
                        analysis.rows().stream()
                                .flatMap(row -> Stream.of(row.estimate(), row.confLow(), row.statistic())),
                        cutoffs)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private static double onItsScale(Endpoint endpoint, double estimate) {
        return endpoint == Endpoint.SURVIVAL ? Math.log(estimate) : estimate;
    }

    /** A normal outcome gets a variance of its own in each band, so that weighting by precision would show. */
    private static TrialData patients(RandomTrial trial, Random random) {
        TrialData data = trial.generate().data();
        return data.endpoint() != Endpoint.NORMAL
                ? data
                : data.withOutcome(Variable.of(
                        "y",
                        data.size(),
                        i -> data.outcome().get(i)
                                + 1.5 * (data.markers().get(0).get(i) % 2) * random.nextGaussian()));
    }

    @Property(tries = 120, seed = "1")
    void theOrderOfRowsAndTheNamesOfLevelsDoNotMatter(
            @ForAll RandomTrial.Kind kind, @ForAll Endpoint endpoint, @ForAll long seed) {
        Random random = new Random(seed);
        RandomTrial trial = RandomTrial.of(kind, endpoint, 150 + random.nextInt(200), random);
        TrialData data = patients(trial, random);
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, data.size()).boxed().toList());
        Collections.shuffle(order, random);
        TrialData other = RandomTrial.rows(
                data, order.stream().mapToInt(Integer::intValue).toArray());
        other = other.strata() == null ? other : other.withStrata(mapped(other.strata(), level -> 7 - level));
        if (trial.design() instanceof GraphDesign graph) {
            same(
                    trial.analyze(data),
                    trial.with(graph.withBands(List.of("high", "middle", "low")))
                            .analyze(other.withMarkers(
                                    List.of(mapped(other.markers().get(0), band -> 4 - band)))));
        } else {
            same(trial.analyze(data), trial.analyze(other));
        }
    }

    @Property(tries = 45, seed = "2")
    void splittingABandAtRandomLeavesEachEstimate(@ForAll Endpoint endpoint, @ForAll long seed) {
        Random random = new Random(seed);
        RandomTrial trial = RandomTrial.of(RandomTrial.Kind.GRAPH, endpoint, 2000, random);
        TrialData data = patients(trial, random);
        GraphDesign split = ((GraphDesign) trial.design()).withBands(List.of("low", "middle", "high", "also low"));
        Variable bands = mapped(data.markers().get(0), band -> band == 1 && random.nextBoolean() ? 4 : band);
        Analysis.Row whole = trial.analyze(data).row("all");
        Analysis.Row parted =
                trial.with(split).analyze(data.withMarkers(List.of(bands))).row("all");
        assertThat(onItsScale(endpoint, parted.estimate()))
                .isCloseTo(onItsScale(endpoint, whole.estimate()), within(whole.stdError() / 4));
        assertThat(parted.stdError()).isCloseTo(whole.stdError(), within(whole.stdError() / 50));
    }

    /** Both arms of a marker group, or of a tenth of a continuous marker, get a higher mean or longer times. */
    @Property(tries = 120, seed = "3")
    void aPrognosticEffectMovesNoPredictiveAnswer(
            @ForAll RandomTrial.Kind kind, @ForAll boolean survival, @ForAll long seed) {
        Random random = new Random(seed);
        RandomTrial trial = RandomTrial.of(kind, survival ? Endpoint.SURVIVAL : Endpoint.NORMAL, 400, random);
        if (trial.design() instanceof ThresholdDesign threshold) {
            trial = trial.with(threshold.withProcedure(ThresholdDesign.Procedure.B));
        }
        TrialData data = trial.generate().data();
        double[] marker = data.markers().get(0).toArray();
        double[] shifts = random.doubles(10, 0.3, 3).toArray();
        IntToDoubleFunction shift = i -> shifts[
                (int)
                        (kind == RandomTrial.Kind.THRESHOLD
                                ? Arrays.stream(marker)
                                                .filter(other -> other < marker[i])
                                                .count()
                                        / 40
                                : marker[i])];
        Analysis before = trial.analyze(data);
        Analysis after = trial.analyze(data.withOutcome(Variable.of(
                "y",
                data.size(),
                i -> survival
                        ? data.outcome().get(i) * shift.applyAsDouble(i)
                        : data.outcome().get(i) + shift.applyAsDouble(i))));
        if (kind == RandomTrial.Kind.THRESHOLD) {
            assertThat(after.details(Threshold.class).cutoff())
                    .isNotEmpty()
                    .isEqualTo(before.details(Threshold.class).cutoff());
        } else {
            same(before, after);
        }
    }

    @Property(tries = 90, seed = "4")
    void publishedGroupsGiveNearlyTheAnswerOfTheirPatients(
            @ForAll boolean stratified, @ForAll Endpoint endpoint, @ForAll long seed) {
        Random random = new Random(seed);
        RandomTrial trial = RandomTrial.of(
                stratified ? RandomTrial.Kind.STRATIFIED : RandomTrial.Kind.SUBGROUP, endpoint, 2000, random);
        Analysis full = trial.analyze(patients(trial, random));
        List<Analysis.Effect> groups = full.effects().stream()
                .filter(effect -> List.of("positive", "negative").contains(effect.group()))
                .toList();
        List<TrialSummary.Effect> effects = groups.stream()
                .map(effect -> TrialSummary.Effect.of(effect.estimate(), effect.stdError()))
                .toList();
        TrialSummary published =
                TrialSummary.of(scale(endpoint), effects.get(0), groups.size() > 1 ? effects.get(1) : null);
        nearly(
                full,
                ENGINE.analyze(
                        trial.design(),
                        groups.size() > 1
                                ? published.withN(new ByMarker(
                                        groups.get(0).patients(), groups.get(1).patients()))
                                : published,
                        AnalysisOptions.defaults()));
    }

    @Property(tries = 45, seed = "5")
    void soDoPublishedNestedPopulationsAndTheBandsBetweenThem(@ForAll Endpoint endpoint, @ForAll long seed) {
        Random random = new Random(seed);
        RandomTrial trial = RandomTrial.of(RandomTrial.Kind.GRAPH, endpoint, 2000, random);
        TrialData data = patients(trial, random);
        Analysis full = trial.analyze(data);
        List<GraphSummary.Result> results = IntStream.range(0, 3)
                .mapToObj(i -> {
                    Analysis.Row row = full.rows().get(i);
                    int[] inside = IntStream.range(0, data.size())
                            .filter(patient -> data.markers().get(0).get(patient) >= 3 - i)
                            .toArray();
                    Double events = data.event() == null
                            ? null
                            : Arrays.stream(inside)
                                    .mapToDouble(data.event()::get)
                                    .sum();
                    return GraphSummary.Result.of(row.claim(), 1, events, null)
                            .withN((double) inside.length)
                            .withEffect(scale(endpoint), TrialSummary.Effect.of(row.estimate(), row.stdError()));
                })
                .toList();
        Analysis published =
                ENGINE.analyze((GraphDesign) trial.design(), GraphSummary.of(results), AnalysisOptions.defaults());
        nearly(full, published);
        for (int band = 0; band < 3; band++) {
            GraphAnalysis.Band own = full.details(GraphAnalysis.class).bands().get(band);
            double stdError = (onItsScale(endpoint, own.confHigh()) - onItsScale(endpoint, own.confLow())) / 3.92;
            assertThat(onItsScale(
                            endpoint,
                            published
                                    .details(GraphAnalysis.class)
                                    .bands()
                                    .get(band)
                                    .estimate()))
                    .isCloseTo(onItsScale(endpoint, own.estimate()), within(stdError / 4));
        }
    }

    private static TrialSummary.Scale scale(Endpoint endpoint) {
        return endpoint == Endpoint.SURVIVAL ? TrialSummary.Scale.HAZARD_RATIO : TrialSummary.Scale.DIFFERENCE;
    }

    /** Wald's statistic and the score's part as the effect grows, most of all with unequal arms. */
    private static void nearly(Analysis full, Analysis published) {
        assertThat(published.rows()).zipSatisfy(full.rows(), (ours, theirs) -> {
            if (theirs.statistic() != null) {
                assertThat(ours.statistic())
                        .isCloseTo(theirs.statistic(), within(0.1 + 0.01 * Math.pow(theirs.statistic(), 2)));
            }
        });
    }
}
