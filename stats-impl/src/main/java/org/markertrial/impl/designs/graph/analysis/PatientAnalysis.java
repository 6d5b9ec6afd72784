package org.markertrial.impl.designs.graph.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Observed;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.SameOutcome;
import org.markertrial.impl.analyze.Tables;
import org.markertrial.impl.analyze.Variances;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.text.GraphFinding;

/** Applies a graph to a real trial's patients at one analysis. */
public final class PatientAnalysis {
    private final Family family;
    private final GraphEvidence evidence;
    private final int now;
    private final AnalysisOptions options;
    private final Tables tables = new Tables();
    private final Map<Integer, ComparisonData> comparisons = new TreeMap<>();

    private PatientAnalysis(Family family, BandData data, AnalysisOptions options) {
        this.options = options;
        this.family = family;
        InterimLook look = SameOutcome.checked(
                family.plan(),
                Objects.requireNonNullElse(options.look(), InterimLook.AS_PLANNED),
                measures(family, data));
        Require.that(
                look.analysis() != null || family.analyses() == 1,
                "look",
                "The design has " + family.analyses()
                        + " analyses, so `look` must say which `analysis` this is, counting from 1, or give the `previous` one.");

        now = Objects.requireNonNullElse(look.analysis(), family.analyses()) - 1;
        Require.that(
                look.earlier().looks() <= now,
                "analysis",
                "This is analysis " + (now + 1) + ", but the earlier results already have analysis "
                        + look.earlier().looks() + ".");
        look.earlier().bands().stream()
                .map(GraphSummary.BandResult::band)
                .forEach(
                        band -> Require.that(
                                band.equals(BandNames.NO_MARKER) || data.bands().contains(band),
                                "data",
                                "An earlier look had the band \"" + band
                                        + "\", but these data do not. Keep every patient in the data, even those of a band that is closed."));
        requireEndpoints(data, options, look);
        Map<Integer, BandData.Outcome> outcomes = new TreeMap<>();
        for (BandData.Outcome outcome : data.outcomes()) {
            outcomes.put(
                    Require.among(
                            "endpoints",
                            "The data have the endpoint",
                            outcome.endpoint(),
                            "the design's endpoints",
                            family.endpoints()),
                    outcome);
        }
        family.tested()
                .sorted()
                .forEach(comparison -> Optional.ofNullable(
                                outcomes.get(family.setting().endpoint(comparison)))
                        .ifPresent(outcome -> comparisons.put(
                                comparison,
                                new ComparisonData(family, comparison, outcome, suiting(outcome, options), tables))));
        boolean responses = outcomes.size() == family.endpoints().size() && !has(data, Endpoint.SURVIVAL);
        evidence = GraphEvidence.following(
                family,
                responses
                        ? RealLook.complete(
                                look, comparisons.values().iterator().next().observed())
                        : Variances.seen(family.plan(), look, now, observed()));
    }

    private Map<Integer, Observed> observed() {
        Map<Integer, Observed> observed = new HashMap<>();
        comparisons.forEach((comparison, data) -> observed.put(comparison, data.observed()));
        return observed;
    }

    /** The options that bear on an endpoint of this kind. */
    private static AnalysisOptions suiting(BandData.Outcome outcome, AnalysisOptions options) {
        Endpoint kind = outcome.data().endpoint();
        return options.withBenefit(outcome.benefit())
                .withMeasure(kind == Endpoint.BINARY ? options.measure() : null)
                .withRmstTime(kind == Endpoint.SURVIVAL ? options.rmstTime() : null)
                .withLandmarks(kind == Endpoint.SURVIVAL ? options.landmarks() : List.of());
    }

    /** A `measure` may be that of an endpoint which only an earlier look had. */
    private static void requireEndpoints(BandData data, AnalysisOptions options, InterimLook look) {
        Require.that(
                options.measure() == null
                        || has(data, Endpoint.BINARY)
                        || look.measures().containsValue(options.measure())
                        || data.outcomes().stream()
                                .allMatch(each -> Measures.usual(each.data().endpoint()) == options.measure()),
                "measure",
                "`measure` needs a binary endpoint.");
        Require.that(
                options.rmstTime() == null || has(data, Endpoint.SURVIVAL),
                "rmst_time",
                "`rmst_time` needs a survival endpoint.");
        Require.that(
                options.landmarks().isEmpty() || has(data, Endpoint.SURVIVAL),
                "landmarks",
                "`landmarks` need a survival endpoint.");
    }

    /** Those of the endpoints that are at hand, by their place. */
    private static Map<Integer, Analysis.Measure> measures(Family family, BandData data) {
        List<String> present =
                data.outcomes().stream().map(BandData.Outcome::endpoint).toList();
        return family.tested()
                .filter(each -> present.contains(family.endpoint(each)))
                .boxed()
                .collect(Collectors.toMap(
                        family.setting()::endpoint,
                        each -> family.setting().outcome(each).measure(),
                        (first, second) -> first));
    }

    private static boolean has(BandData data, Endpoint kind) {
        return data.outcomes().stream().anyMatch(outcome -> outcome.data().endpoint() == kind);
    }

    public static Analysis of(Family family, BandData data, AnalysisOptions options) {
        return new PatientAnalysis(family, data, options).analysis();
    }

    /** The hypotheses that have a look at this analysis. One that is rejected already may go without its data. */
    private int tested() {
        ResultHistory before = new ResultHistory(evidence, now);
        int rejected = new Decisions(before, before.statistics()).path().rejected();
        int due = Sets.of(family.hypotheses()
                .filter(each -> !Sets.holds(before.stoppedBy(now), each)
                        && Sets.holds(ResultHistory.due(evidence, each, now), now)
                        && before.looksOf(each).stream()
                                .noneMatch(look -> look.analysis() < now && look.spendingTime() >= 1)));
        Sets.members(due & ~rejected)
                .forEach(each -> Require.that(
                        comparisons.containsKey(family.comparison(each)),
                        "endpoints",
                        "The hypothesis \"" + family.name(each) + "\" is tested at analysis " + (now + 1)
                                + ", but the data have no endpoint \""
                                + family.endpoint(family.comparison(each)) + "\"."));
        return Sets.of(Sets.members(due).filter(each -> comparisons.containsKey(family.comparison(each))));
    }

    private Analysis analysis() {
        int tested = tested();
        Map<Integer, BandEffect> effects = new HashMap<>();
        List<BandEffect> bands = new ArrayList<>();
        comparisons.forEach((comparison, data) -> {
            Sets.members(family.on(comparison))
                    .forEach(each -> effects.put(
                            each,
                            data.of(
                                    each,
                                    Sets.holds(tested, each),
                                    evidence.look().last() || Sets.last(family.planned(each)) <= now)));
            IntStream.range(0, family.bands().size()).mapToObj(data::band).forEach(bands::add);
        });
        effects.keySet().removeIf(each -> !Sets.holds(tested, each));
        evidence.add(summary(effects, bands));
        ResultHistory history = new ResultHistory(evidence, now);
        Require.that(
                !history.repeats(tested),
                "look",
                "There is no more information than at the analysis before, so this is that analysis again. Testing it a second time would not hold the level.");
        ScoreTable statistics = history.statistics();
        effects.forEach((each, effect) -> statistics.set(
                each,
                now,
                history.weighting(each, now)
                        .map(own -> own.statistic(effect.z(), evidence.events(each, now)))
                        .orElse(effect.z())));
        effects.values().removeIf(effect -> Double.isNaN(effect.z()));
        List<GraphAnalysis.Scale> measures = joinEndpoints();
        if (effects.isEmpty() && now + 1 == family.analyses() && evidence.reported() == 1 << now) {
            throw new InvalidInputException(
                    "data",
                    "The data cannot be analysed, because "
                            + data(Sets.last(tested)).obstacle() + ".");
        }
        Decisions decisions = new Decisions(history, statistics);
        Require.that(
                decisions.unreported() == 0,
                "previous",
                Words.quoted(Sets.names(decisions.unreported(), family.names())) + " was to be tested before analysis "
                        + (now + 1)
                        + ", and has no result. Give the `previous` analysis, or its results as `earlier`.");
        family.hypotheses()
                .forEach(each -> tables.rows.add(
                        effects.containsKey(each)
                                ? decisions.row(
                                        each,
                                        Objects.requireNonNull(effects.get(each)),
                                        data(each).statistic(each),
                                        data(each).classicalP(each))
                                : decisions.row(
                                        each,
                                        BandEffect.unknown(family.comparison(each), family.population(each)),
                                        null,
                                        null)));
        int earlier = Sets.of(family.hypotheses()
                .filter(each ->
                        !effects.containsKey(each) && decisions.latest(each).isPresent()));
        if (earlier != 0) {
            evidence.narrative().say(new GraphFinding.NotTestedAgain(Sets.names(earlier, family.names())));
        }
        return decisions.analysis(observed(), bands, measures, tables, options);
    }

    /** Says what the endpoints' reports say, and gives their scales. */
    private List<GraphAnalysis.Scale> joinEndpoints() {
        Map<String, Account> accounts = new LinkedHashMap<>();
        Set<GraphAnalysis.Scale> measures = new LinkedHashSet<>();
        comparisons.forEach((comparison, data) -> {
            data.report().finish(family.design());
            accounts.put(
                    family.setting().title(comparison),
                    data.report().narrative().account());
            measures.add(new GraphAnalysis.Scale(
                    family.endpoint(comparison), data.report().measure()));
        });
        new EndpointWords(accounts).sayIn(evidence.narrative());
        if (!family.plan().testsDelay()
                && measures.stream()
                                .map(GraphAnalysis.Scale::measure)
                                .distinct()
                                .count()
                        > 1) {
            evidence.narrative().say(new GraphFinding.Scales(List.copyOf(measures)));
        }
        return List.copyOf(measures);
    }

    private ComparisonData data(int hypothesis) {
        return Objects.requireNonNull(comparisons.get(family.comparison(hypothesis)));
    }

    private GraphSummary summary(Map<Integer, BandEffect> effects, List<BandEffect> bands) {
        return new GraphSummary(
                effects.entrySet().stream()
                        .map(each -> GraphSummary.Result.of(
                                family.name(each.getKey()),
                                now + 1,
                                data(each.getKey()).count(each.getKey()),
                                Double.isNaN(each.getValue().z())
                                        ? null
                                        : Normal.above(each.getValue().z())))
                        .toList(),
                List.of(),
                Stream.concat(
                                bands.stream().map(this::result),
                                comparisons.keySet().stream().flatMap(this::unknown))
                        .toList(),
                GraphSummary.NONE.confLevel());
    }

    private GraphSummary.BandResult result(BandEffect band) {
        int index = Sets.last(band.bands());
        return new GraphSummary.BandResult(
                family.endpoint(band.comparison()),
                family.bands().get(index),
                now + 1,
                Double.isNaN(band.z()) ? 1 : Normal.above(band.z()),
                Objects.requireNonNull(comparisons.get(band.comparison())).information(Band.numbered(index)),
                family.setting().armName(band.comparison()));
    }

    /** Patients without a marker have no guard, but add to the information of the tests that include them. */
    private Stream<GraphSummary.BandResult> unknown(int comparison) {
        double information = Objects.requireNonNull(comparisons.get(comparison)).information(Band.UNKNOWN);
        return information == 0
                ? Stream.empty()
                : Stream.of(new GraphSummary.BandResult(
                        family.endpoint(comparison),
                        BandNames.NO_MARKER,
                        now + 1,
                        1,
                        information,
                        family.setting().armName(comparison)));
    }
}
