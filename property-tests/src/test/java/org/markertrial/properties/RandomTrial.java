package org.markertrial.properties;

import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.FACTORS;
import static org.markertrial.properties.Trials.ONE_THREAD;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.pair;

import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.BinaryThresholdScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.NormalThresholdScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;

/** A random design of some kind, with a scenario whose marker is prognostic, and a trial of it in order of entry. */
record RandomTrial(Design design, Scenario scenario, int n, long seed) {
    static final List<String> BANDS = List.of("low", "middle", "high");
    private static final Timeline TIMELINE = Timeline.over(18, 12);

    enum Kind {
        SUBGROUP,
        STRATIFIED,
        STRATEGY,
        THRESHOLD,
        GRAPH,
        ADAPTIVE
    }

    static RandomTrial of(Kind kind, Endpoint endpoint, int n, Random random) {
        double treated = random.nextBoolean() ? 0.5 : 2.0 / 3;
        Randomization blocks =
                new Randomization.PermutedBlocks(List.of(6), random.nextBoolean() ? List.of("stage") : List.of());
        Design design =
                switch (kind) {
                    case SUBGROUP ->
                        SubgroupDesign.of(any(random, SubgroupDesign.Procedure.values()))
                                .withPTreated(treated)
                                .withRandomization(blocks);
                    case STRATIFIED ->
                        StratifiedDesign.defaults()
                                .withTest(any(random, TestMethod.AUTO, TestMethod.COMMON_EFFECT))
                                .withPTreated(treated)
                                .withRandomization(blocks);
                    case STRATEGY ->
                        StrategyDesign.defaults()
                                .withUnguided(any(
                                        random, StrategyDesign.Unguided.RANDOMIZED, StrategyDesign.Unguided.REVERSE))
                                .withRandomization(blocks);
                    case THRESHOLD ->
                        ThresholdDesign.defaults()
                                .withProcedure(any(random, ThresholdDesign.Procedure.values()))
                                .withSearch(CutoffSearch.defaults().withMaxCutoffs(20))
                                .withResampling(new Resampling(999, 0, 0))
                                .withPTreated(treated)
                                .withRandomization(blocks);
                    case GRAPH ->
                        GraphDesign.of(
                                        any(random, GraphDesign.Shortcut.values()),
                                        GraphDesign.Hypothesis.of("high", "y", "high"),
                                        GraphDesign.Hypothesis.of("upper", "y", "middle", "high"),
                                        GraphDesign.Hypothesis.of("all", "y"))
                                .withBands(BANDS)
                                .withTest(any(random, GraphDesign.Test.values()))
                                .withPTreated(treated)
                                .withRandomization(blocks);
                    case ADAPTIVE ->
                        AdaptiveEnrichmentDesign.defaults()
                                .withIntersectionTest(any(random, AdaptiveEnrichmentDesign.IntersectionTest.values()))
                                .withPTreated(treated)
                                .withRandomization(blocks);
                };
        // Effects of this size leave most decisions open.
        double effect = between(random, 6, 12) / Math.sqrt(n);
        Scenario scenario = kind == Kind.THRESHOLD
                ? continuous(endpoint, effect, random)
                : kind == Kind.GRAPH ? bands(endpoint, effect, random) : groups(endpoint, effect, random);
        return new RandomTrial(design, scenario, n, random.nextInt(1 << 30));
    }

    @SafeVarargs
    static <T> T any(Random random, T... values) {
        return values[random.nextInt(values.length)];
    }

    private static Scenario groups(Endpoint endpoint, double effect, Random random) {
        double prevalence = between(random, 0.3, 0.6);
        double negative = effect * between(random, -0.2, 0.7);
        ByMarker rates = pair(random, 0.15, 0.35);
        return switch (endpoint) {
            case BINARY ->
                BinaryScenario.of(prevalence, rates, Trials.plus(rates, effect / 2, negative / 2))
                        .withFactors(FACTORS);
            case NORMAL ->
                NormalScenario.of(prevalence, new ByMarker(effect, negative))
                        .withControl(pair(random, -1, 1))
                        .withFactors(FACTORS);
            case SURVIVAL ->
                SurvivalScenario.ofMedian(
                                prevalence, new ByMarker(Math.exp(-effect), Math.exp(-negative)), pair(random, 6, 24))
                        .withTimeline(TIMELINE)
                        .withFactors(FACTORS);
        };
    }

    private static Scenario bands(Endpoint endpoint, double effect, Random random) {
        List<Double> effects = List.of(0.0, effect / 2, effect);
        List<Double> base = random.doubles(3, 0.15, 0.35).boxed().toList();
        BandEndpoint outcome =
                switch (endpoint) {
                    case BINARY ->
                        new BandEndpoint.Binary(
                                "y",
                                base,
                                IntStream.range(0, 3)
                                        .mapToObj(band -> base.get(band) + effects.get(band) / 2)
                                        .toList(),
                                AnalysisOptions.Benefit.HIGHER,
                                0);
                    case NORMAL -> new BandEndpoint.Normal("y", effects, 1, base, AnalysisOptions.Benefit.HIGHER, 0);
                    case SURVIVAL ->
                        new BandEndpoint.Survival(
                                "y",
                                effects.stream()
                                        .map(each -> List.of(Math.exp(-each)))
                                        .toList(),
                                base.stream().map(each -> 50 * each).toList(),
                                null,
                                List.of(),
                                AnalysisOptions.Benefit.HIGHER);
                };
        return BandsScenario.of(BANDS, List.of(0.35, 0.3, 0.35), outcome)
                .withTimeline(endpoint == Endpoint.SURVIVAL ? TIMELINE : Timeline.COMPLETE)
                .withFactors(FACTORS);
    }

    private static Scenario continuous(Endpoint endpoint, double effect, Random random) {
        double cutoff = between(random, 0.2, 0.7);
        double prognostic = between(random, 0.5, 2);
        ThresholdScenario.Shape step = ThresholdScenario.Shape.STEP;
        return switch (endpoint) {
            case BINARY ->
                new BinaryThresholdScenario(
                        cutoff,
                        0.25,
                        0.25 + effect / 2,
                        step,
                        prognostic,
                        FACTORS,
                        AnalysisOptions.Benefit.HIGHER,
                        Timeline.COMPLETE,
                        0);
            case NORMAL ->
                new NormalThresholdScenario(
                        cutoff,
                        effect,
                        1,
                        0,
                        step,
                        Math.log(prognostic),
                        FACTORS,
                        AnalysisOptions.Benefit.HIGHER,
                        Timeline.COMPLETE,
                        0);
            case SURVIVAL ->
                new ThresholdScenario(
                        cutoff,
                        Math.exp(-effect),
                        step,
                        null,
                        0.06,
                        prognostic,
                        TIMELINE,
                        FACTORS,
                        AnalysisOptions.Benefit.HIGHER);
        };
    }

    RandomTrial with(Design other) {
        return new RandomTrial(other, scenario, n, seed);
    }

    GeneratedTrial generate() {
        return ENGINE.generate(design, scenario, TrialSize.of(n), seed);
    }

    /** The analysis of a trial that has no interim looks, or of both stages of an adaptive one. */
    Analysis analyze(TrialData data) {
        if (design instanceof GraphDesign graph) {
            return analyze(graph, data, InterimLook.AS_PLANNED);
        }
        if (design instanceof AdaptiveEnrichmentDesign adaptive) {
            return ENGINE.analyze(
                    adaptive,
                    data,
                    AnalysisOptions.defaults()
                            .withLook(InterimLook.AS_PLANNED.withSelected(
                                    generate().selected())));
        }
        return ENGINE.analyze(design, data, AnalysisOptions.defaults(), ONE_THREAD);
    }

    static Analysis analyze(GraphDesign graph, TrialData data, InterimLook look) {
        return ENGINE.analyze(
                graph,
                new BandData(graph.bands(), List.of(new BandData.Outcome("y", data, AnalysisOptions.Benefit.HIGHER))),
                AnalysisOptions.defaults().withLook(look));
    }

    /** These rows of the data, in this order. */
    static TrialData rows(TrialData data, int[] rows) {
        UnaryOperator<Variable> chosen =
                column -> column == null ? null : Variable.of(column.name(), rows.length, i -> column.get(rows[i]));
        return data.with(some -> some.outcome(chosen.apply(data.outcome()))
                .event(chosen.apply(data.event()))
                .treatment(chosen.apply(data.treatment()))
                .markers(data.markers().stream().map(chosen).toList())
                .guided(chosen.apply(data.guided()))
                .strata(chosen.apply(data.strata()))
                .stage(chosen.apply(data.stage()))
                .weights(chosen.apply(data.weights()))
                .arm(chosen.apply(data.arm())));
    }

    /** The data as they stood when each row was cut: the follow-up so far, or the responses whose {@code delay} had passed. */
    static TrialData asAt(TrialData all, Variable entry, double delay, IntToDoubleFunction cut) {
        IntToDoubleFunction followed = row -> cut.applyAsDouble(row) - entry.get(row);
        IntStream everyone = IntStream.range(0, all.size());
        if (all.event() == null) {
            return rows(
                    all,
                    everyone.filter(row -> followed.applyAsDouble(row) > delay - 1e-9)
                            .toArray());
        }
        IntPredicate later = row -> all.outcome().get(row) > followed.applyAsDouble(row) + 1e-9;
        Variable time = Variable.of(
                "time",
                all.size(),
                row -> later.test(row)
                        ? Math.max(0, followed.applyAsDouble(row))
                        : all.outcome().get(row));
        Variable event = Variable.of(
                "event", all.size(), row -> later.test(row) ? 0 : all.event().get(row));
        return rows(
                all.withOutcome(time).withEvent(event),
                everyone.filter(row -> followed.applyAsDouble(row) > 0).toArray());
    }
}
