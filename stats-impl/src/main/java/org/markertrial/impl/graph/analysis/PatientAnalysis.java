package org.markertrial.impl.graph.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GraphLook;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphWords;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.graph.Statistics;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.Measures;

/** Applies a graph to a real trial's patients at one analysis. */
public final class PatientAnalysis {
    private final Family family;
    private final Findings findings;
    private final int now;
    private final boolean timed;
    private final Map<Integer, EndpointData> endpoints = new TreeMap<>();

    private PatientAnalysis(GraphDesign design, BandData data, GraphLook look, AnalysisOptions options) {
        PublishedAnalysis.requireGraphOptions(options);
        family = new Family(design, data.bands(), design.endpoints(), "the data's");
        findings = new Findings(family, look, new GraphWords(family).narrative());
        Require.that(
                look.analysis() != null || family.analyses() == 1,
                "look",
                "The design has " + family.analyses()
                        + " analyses, so `look` must say which `analysis` this is, counting from 1, or give the `previous` one.");
        timed = has(data, Endpoint.SURVIVAL)
                || data.outcomes().size() < family.endpoints().size();
        now = Objects.requireNonNullElse(look.analysis(), family.analyses()) - 1;
        Require.that(
                Sets.last(findings.reported()) < now,
                "analysis",
                "This is analysis " + (now + 1) + ", but the earlier results already have analysis "
                        + (Sets.last(findings.reported()) + 1) + ".");
        Require.that(
                options.measure() == null
                        || has(data, Endpoint.BINARY)
                        || data.outcomes().stream()
                                .allMatch(each -> Measures.usual(each.data().endpoint()) == options.measure()),
                "measure",
                "`measure` needs a binary endpoint.");
        Require.that(
                options.rmstTime() == null || has(data, Endpoint.SURVIVAL),
                "rmst_time",
                "`rmst_time` needs a survival endpoint.");
        for (BandData.Outcome outcome : data.outcomes()) {
            int endpoint = Require.among(
                    "endpoints",
                    "The data have the endpoint",
                    outcome.endpoint(),
                    "the design's endpoints",
                    family.endpoints());
            Endpoint kind = outcome.data().endpoint();
            endpoints.put(
                    endpoint,
                    new EndpointData(
                            family,
                            endpoint,
                            outcome,
                            options.withMeasure(kind == Endpoint.BINARY ? options.measure() : null)
                                    .withRmstTime(kind == Endpoint.SURVIVAL ? options.rmstTime() : null)));
        }
    }

    private static boolean has(BandData data, Endpoint kind) {
        return data.outcomes().stream().anyMatch(outcome -> outcome.data().endpoint() == kind);
    }

    public static Analysis of(GraphDesign design, BandData data, GraphLook look, AnalysisOptions options) {
        return new PatientAnalysis(design, data, look, options).analysis();
    }

    /** The hypotheses that have a look at this analysis. One that is rejected already may go without its data. */
    private int tested() {
        History before = new History(findings, now, timed);
        int rejected = new Decisions(before, before.statistics()).path().rejected();
        int due = Sets.of(family.hypotheses()
                .filter(each -> Sets.holds(History.due(findings, each, now), now)
                        && before.looksOf(each).stream()
                                .noneMatch(look -> look.analysis() < now && look.spendingTime() >= 1)));
        Sets.members(due & ~rejected)
                .forEach(each -> Require.that(
                        endpoints.containsKey(family.endpoint(each)),
                        "endpoints",
                        "The hypothesis \"" + family.name(each) + "\" is tested at analysis " + (now + 1)
                                + ", but the data have no endpoint \""
                                + family.endpoints().get(family.endpoint(each)) + "\"."));
        return Sets.of(Sets.members(due).filter(each -> endpoints.containsKey(family.endpoint(each))));
    }

    private Analysis analysis() {
        int tested = tested();
        Map<Integer, BandEffect> effects = new HashMap<>();
        List<BandEffect> bands = new ArrayList<>();
        endpoints.forEach((endpoint, data) -> {
            Sets.members(family.on(endpoint))
                    .forEach(each -> effects.put(each, data.of(each, Sets.holds(tested, each))));
            IntStream.range(0, family.bands().size()).mapToObj(data::band).forEach(bands::add);
        });
        effects.keySet().removeIf(each -> !Sets.holds(tested, each));
        findings.add(summary(effects, bands));
        History history = new History(findings, now, timed);
        Require.that(
                !history.repeats(tested),
                "look",
                "There is no more information than at the analysis before, so this is that analysis again. Testing it a second time would not hold the level.");
        Statistics statistics = history.statistics();
        effects.forEach((each, effect) -> statistics.set(each, now, effect.z()));
        effects.values().removeIf(effect -> Double.isNaN(effect.z()));
        EndpointTables tables = new EndpointTables(family, endpoints);
        tables.sayIn(findings.narrative());
        if (effects.isEmpty() && now + 1 == family.analyses() && findings.reported() == 1 << now) {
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
        List<Analysis.Row> rows = family.hypotheses()
                .mapToObj(each -> effects.containsKey(each)
                        ? decisions.row(
                                each,
                                Objects.requireNonNull(effects.get(each)),
                                data(each).statistic(each),
                                data(each).classicalP(each))
                        : decisions.row(
                                each, BandEffect.unknown(family.endpoint(each), family.population(each)), null, null))
                .toList();
        int earlier = Sets.of(family.hypotheses()
                .filter(each ->
                        !effects.containsKey(each) && decisions.latest(each).isPresent()));
        if (earlier != 0) {
            findings.narrative()
                    .say("There is no new test of " + new GraphWords(family).names(earlier)
                            + " at this analysis. The p-value shown is that of the last look.");
        }
        GraphAnalysis graph = decisions.finish(bands, tables.measures());
        Report.sayWithoutMarker(
                endpoints.values().stream()
                        .mapToLong(EndpointData::withoutMarker)
                        .max()
                        .orElse(0),
                findings.narrative());
        return tables.analysis(
                findings.narrative().account(), rows, decisions.path().steps(), graph);
    }

    private EndpointData data(int hypothesis) {
        return Objects.requireNonNull(endpoints.get(family.endpoint(hypothesis)));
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
                                endpoints.keySet().stream().flatMap(this::unknown))
                        .toList(),
                GraphSummary.NONE.confLevel());
    }

    private GraphSummary.BandResult result(BandEffect band) {
        int index = Sets.last(band.bands());
        return new GraphSummary.BandResult(
                family.endpoints().get(band.endpoint()),
                family.bands().get(index),
                now + 1,
                Double.isNaN(band.z()) ? 1 : Normal.above(band.z()),
                Objects.requireNonNull(endpoints.get(band.endpoint())).information(Band.numbered(index)));
    }

    /** Patients without a marker have no guard, but add to the information of the tests that include them. */
    private Stream<GraphSummary.BandResult> unknown(int endpoint) {
        double information = Objects.requireNonNull(endpoints.get(endpoint)).information(Band.UNKNOWN);
        return information == 0
                ? Stream.empty()
                : Stream.of(new GraphSummary.BandResult(
                        family.endpoints().get(endpoint), Findings.NO_MARKER, now + 1, 1, information));
    }
}
