package org.markertrial.impl.graph.planning;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphWords;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.BandedEndpoint;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.preset.RunnableDesign;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.CutRule;

/** A graph made ready for a scenario. The scenario keeps only the endpoints that are tested, with the one that times the analyses first. */
final class GraphPreset implements RunnableDesign {
    private final GraphDesign design;
    private final TrialModel given;
    private final TrialModel scenario;
    private final Family family;
    private final Pipeline pipeline;

    GraphPreset(GraphDesign design, TrialModel truth) {
        this.design = design;
        given = banded(design, truth);
        Allocation allocation =
                Allocation.randomized(design.pTreated(), Allocation.Screening.MARKER_KNOWN, design.randomization());
        Family whole = family(given);
        Optional<Integer> timing = Optional.ofNullable(design.timedBy()).map(whole.names()::indexOf);
        int first = timing.map(whole::endpoint).orElseGet(() -> slowest(whole, allocation));
        Require.that(
                timing.isEmpty() || given.endpoints().get(first).kind() == Endpoint.SURVIVAL,
                "timed_by",
                "`timed_by` is \"" + design.timedBy() + "\", but must be a hypothesis on a survival endpoint.");
        scenario =
                given.only(IntStream.concat(IntStream.of(first), whole.tested().sorted())
                        .mapToObj(whole.endpoints()::get)
                        .toList());
        family = family(scenario);
        Cells counted = timing.filter(
                        each -> whole.population(each) != Sets.all(whole.bands().size()))
                .map(each -> Cells.of(whole.bandsOf(each)))
                .orElse(Cells.ALL);
        pipeline = new Pipeline(
                allocation,
                design.ties(),
                List.of(Claim.ANY, Claim.EVERY),
                model -> new GraphProcedure(trial(model)),
                false,
                family.names(),
                counted,
                null);
    }

    private static TrialModel banded(GraphDesign design, TrialModel truth) {
        if (!truth.marker().grouped() && !truth.marker().continuous()) {
            return truth;
        }
        List<String> endpoints = design.endpoints();
        Require.that(
                truth.marker().grouped() && endpoints.size() == 1,
                "scenario",
                "This graph needs a scenario with bands, whose endpoints are " + Words.quoted(endpoints) + ".");
        Require.that(
                truth.marker().assay().equals(Assay.PERFECT),
                "scenario",
                "A graph's bands are what the assay reports, so it takes no `sensitivity`, `specificity` or `unavailable`. Give the effect in each band as it is seen, with scenario_bands.");
        return truth.withMarker(truth.marker().inBands())
                .withEndpoints(List.of(((BandedEndpoint) truth.first()).named(endpoints.get(0))));
    }

    private Family family(TrialModel of) {
        return new Family(design, of.marker().bands(), of.endpointNames(), "the scenario's");
    }

    /** Of the survival endpoints that are tested latest, the one with the longest control median; else the first that is tested. */
    private int slowest(Family whole, Allocation allocation) {
        TrialModel untimed = given.withTimeline(Timeline.COMPLETE);
        return whole.tested()
                .filter(endpoint -> untimed.alone(endpoint).endpoint() == Endpoint.SURVIVAL)
                .boxed()
                .max(Comparator.<Integer>comparingInt(endpoint -> Sets.last(whole.plannedOn(endpoint)))
                        .thenComparingDouble(endpoint -> SurvivalAsymptotics.atCut(
                                        Population.of(allocation, untimed.alone(endpoint)), 1, CutRule.at(1), false)
                                .median(Cells.CONTROL)))
                .orElseGet(() -> whole.tested().min().orElseThrow());
    }

    @Override
    public GraphDesign design() {
        return design;
    }

    @Override
    public Pipeline pipeline() {
        return pipeline;
    }

    TrialModel scenario() {
        return scenario;
    }

    Family family() {
        return family;
    }

    GraphWords words() {
        return new GraphWords(family);
    }

    /** Another graph in the same scenario. */
    GraphPreset with(GraphDesign other) {
        return new GraphPreset(other, given);
    }

    /** The same graph, if the treatment did nothing to an endpoint in a set of bands. */
    GraphPreset withoutEffect(int endpoint, int bands) {
        return new GraphPreset(
                design,
                scenario.withoutEffect(
                        endpoint,
                        Cells.of(Sets.members(bands).mapToObj(Band::numbered).toList())));
    }

    /** With whatever the scenario leaves open as the size. */
    SampleSizeSolver solver(boolean byMoments) {
        return SampleSizeSolver.forSize(pipeline.population(scenario), byMoments)
                .counting(pipeline.counted());
    }

    PlannedTrial trial(AsymptoticModel last) {
        return new PlannedTrial(family, last, pipeline.counted());
    }

    PlannedTrial trial(TrialSize size, boolean byMoments) {
        return trial(solver(byMoments).at(checked(size)));
    }

    /** Refuses what only a design with a positive group has. */
    static TrialSize checked(TrialSize size) {
        Require.that(
                size.nPositive() == null,
                "n_positive",
                "A graph takes patients as they come, so it has no `n_positive`.");
        Require.that(
                size.eventsPositive() == null
                        && (size.cut() == null || size.cut().eventsPositive() == null),
                "events_positive",
                "A graph has no `events_positive`. Give `events`, and name the hypothesis whose events they are in the design's `timed_by`.");
        return size;
    }

    SimulatedPower simulate(TrialSize size, long trials, long seed, Execution execution) {
        return SimulatedPower.simulate(this, scenario, checked(size), trials, seed, execution);
    }
}
