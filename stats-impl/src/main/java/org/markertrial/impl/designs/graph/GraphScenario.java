package org.markertrial.impl.designs.graph;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.BandedEndpoint;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;

/** Fits a scenario to a graph. */
public final class GraphScenario {
    private GraphScenario() {}

    /** It keeps only the endpoints that are tested, with the one that times the analyses first. */
    public static TrialModel of(GraphDesign design, TrialModel truth) {
        List<String> endpoints = design.endpoints();
        Require.that(
                !truth.marker().continuous() && (!truth.marker().grouped() || endpoints.size() == 1),
                "scenario",
                "This graph needs a scenario with bands, whose endpoints are " + Words.quoted(endpoints) + ".");
        TrialModel given = (truth.marker().grouped() ? named(design, truth) : truth)
                .withArms(design.armNames().stream().skip(1).toList());
        Family whole = new Family(design, Setting.of(given));
        Optional<Integer> timing = Optional.ofNullable(design.timedBy()).map(whole.names()::indexOf);
        int first = timing.map(whole::comparison)
                .map(whole.setting()::endpoint)
                .orElseGet(() -> slowest(whole, given.withTimeline(Timeline.COMPLETE)));
        Require.that(
                timing.isEmpty() || given.endpoints().get(first).kind() == Endpoint.SURVIVAL,
                "timed_by",
                "`timed_by` is \"" + design.timedBy() + "\", but must be a hypothesis on a survival endpoint.");
        return given.only(IntStream.concat(
                        IntStream.of(first),
                        whole.tested().map(whole.setting()::endpoint).sorted())
                .mapToObj(whole.endpoints()::get)
                .toList());
    }

    /** A scenario of two marker groups as the bands "positive" and "negative", on the graph's first endpoint. */
    public static TrialModel named(GraphDesign design, TrialModel groups) {
        return groups.withMarker(groups.marker().inBands())
                .withEndpoints(List.of(((BandedEndpoint) groups.first())
                        .named(design.endpoints().get(0))));
    }

    /** Of the survival endpoints that are tested latest, the one with the longest control median; else the first of those with the longest delay. */
    private static int slowest(Family whole, TrialModel untimed) {
        IntUnaryOperator endpoint = whole.setting()::endpoint;
        return endpoint.applyAsInt(whole.tested()
                .filter(each -> whole.setting().outcome(each).kind() == Endpoint.SURVIVAL)
                .boxed()
                .max(Comparator.<Integer>comparingInt(each -> Sets.last(whole.plannedOn(each)))
                        .thenComparingDouble(each -> SurvivalAsymptotics.atCut(
                                        whole.plan().population(untimed.alone(endpoint.applyAsInt(each))),
                                        1,
                                        CutRule.at(1),
                                        false)
                                .median(Cells.CONTROL)))
                .orElseGet(() -> whole.tested()
                        .sorted()
                        .boxed()
                        .max(Comparator.comparingDouble(each -> untimed.endpoints()
                                .get(endpoint.applyAsInt(each))
                                .delay()))
                        .orElseThrow()));
    }

    /** The one band that has a hypothesis to itself, if there is just one. */
    public static Optional<String> favouredBand(GraphDesign design) {
        List<String> alone = design.hypotheses().stream()
                .filter(each -> each.bands().size() == 1)
                .map(each -> each.bands().get(0))
                .distinct()
                .toList();
        return alone.size() == 1 ? Optional.of(alone.get(0)) : Optional.empty();
    }
}
