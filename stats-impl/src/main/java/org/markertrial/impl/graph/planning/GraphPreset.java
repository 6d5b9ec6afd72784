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
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphWords;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.preset.RunnableDesign;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.Allocation;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.BandScenarios;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.CutRule;
import org.markertrial.impl.trial.Population;

/** A graph made ready for a scenario. The scenario keeps only the endpoints that are tested, with the one that times the analyses first. */
final class GraphPreset implements RunnableDesign {
    private final GraphDesign design;
    private final BandsScenario given;
    private final BandsScenario scenario;
    private final Family family;
    private final Pipeline pipeline;

    GraphPreset(GraphDesign design, Scenario truth) {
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
        scenario = BandScenarios.only(
                given,
                IntStream.concat(IntStream.of(first), whole.tested().sorted())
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

    private static BandsScenario banded(GraphDesign design, Scenario truth) {
        if (truth instanceof BandsScenario banded) {
            return banded;
        }
        List<String> endpoints = design.endpoints();
        Require.that(
                truth instanceof MarkerScenario && endpoints.size() == 1,
                "scenario",
                "This graph needs a scenario with bands, whose endpoints are " + Words.quoted(endpoints) + ".");
        return BandScenarios.of((MarkerScenario) truth, endpoints.get(0));
    }

    private Family family(BandsScenario of) {
        return new Family(
                design,
                of.bands(),
                of.endpoints().stream().map(BandEndpoint::name).toList(),
                "the scenario's");
    }

    /** Of the survival endpoints that are tested latest, the one with the longest control median; else the first that is tested. */
    private int slowest(Family whole, Allocation allocation) {
        List<BandsScenario> alone = BandScenarios.each(given.withTimeline(Timeline.COMPLETE));
        return whole.tested()
                .filter(endpoint -> alone.get(endpoint).endpoint() == Endpoint.SURVIVAL)
                .boxed()
                .max(Comparator.<Integer>comparingInt(endpoint -> Sets.last(whole.plannedOn(endpoint)))
                        .thenComparingDouble(endpoint -> SurvivalAsymptotics.atCut(
                                        Population.of(allocation, alone.get(endpoint)), 1, CutRule.at(1), false)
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

    BandsScenario scenario() {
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
                BandScenarios.withoutEffect(
                        scenario, family.endpoints().get(endpoint), band -> Sets.holds(bands, band)));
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
