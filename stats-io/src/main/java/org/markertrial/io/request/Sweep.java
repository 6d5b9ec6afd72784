package org.markertrial.io.request;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.io.format.ResultFormat;
import org.markertrial.io.tree.Trees;

/** An operation over a grid of scenarios, done in parts that merge exactly. Work on one machine is a single part. */
final class Sweep {
    private final Grid grid;
    private final Work work;

    /** For a simulation, of which each shard runs a range of the trials. Of other work, one shard does a whole point. */
    private @Nullable BiFunction<Scenario, List<Tally>, Simulation> summary;

    /** A shard's work at one point of the grid. */
    private interface Work {
        Map<String, Object> part(Scenario scenario, Shard shard, Execution execution);
    }

    Sweep(Engine engine, Operation operation, Options options) {
        if (operation == Operation.COMPARE) {
            List<Design> designs = options.designs();
            grid = Grid.read(options.fields().section("scenario"));
            List<CompareOptions> footings = options.comparing();
            work = (scenario, shard, execution) -> Results.comparisons(
                    footings,
                    i -> engine.compare(designs, scenario, footings.get(i), execution.step(i, footings.size())));
            return;
        }
        Design design = options.design();
        grid = Grid.read(options.fields().section("scenario"));
        if (operation == Operation.SIZE) {
            SizeOptions sizing = options.sizing(design);
            work = (scenario, shard, execution) -> ResultFormat.tree(engine.size(design, scenario, sizing, execution));
        } else if (operation == Operation.POWER) {
            PowerOptions power = options.powering(design);
            work = (scenario, shard, execution) -> ResultFormat.tree(engine.power(design, scenario, power, execution));
        } else {
            SimulationOptions simulation = options.simulation();
            Require.that(
                    !simulation.perTrial() || grid.varied().isEmpty(),
                    "per_trial",
                    "`per_trial` takes one scenario, not a grid. Simulate each on its own.");
            work = (scenario, shard, execution) -> {
                List<Tally> tallies = engine.tally(design, scenario, simulation, shard, execution);
                return Trees.pairs(
                        "tallies", tallies.stream().map(Tallies::write).toList());
            };
            summary = (scenario, tallies) -> engine.summarize(design, scenario, simulation, tallies);
        }
    }

    /** A shard's part of each point, empty where it has none. */
    List<Map<String, Object>> parts(Shard shard, Execution execution) {
        List<Map<String, Object>> parts = new ArrayList<>();
        for (int i = 0; i < grid.points().size(); i++) {
            Scenario scenario = grid.points().get(i).scenario();
            boolean hasPart = summary != null || i % shard.count() == shard.index() - 1;
            Execution step = execution.step(i, grid.points().size());
            step.progress().accept(0);
            parts.add(hasPart ? grid.attempt(() -> work.part(scenario, shard, step)) : Map.of());
        }
        return parts;
    }

    /** The result from every shard's parts. */
    Map<String, Object> finish(List<List<Map<String, Object>>> shards) {
        return grid.combine(IntStream.range(0, grid.points().size())
                .mapToObj(point -> result(point, shards))
                .toList());
    }

    private Map<String, Object> result(int point, List<List<Map<String, Object>>> shards) {
        List<Map<String, Object>> parts = shards.stream()
                .map(shard -> shard.get(point))
                .filter(part -> !part.isEmpty())
                .toList();
        if (summary == null || !parts.get(0).containsKey("tallies")) {
            return parts.get(0);
        }
        List<Tally> bySize = IntStream.range(
                        0, Trees.rows(parts.get(0).get("tallies")).size())
                .mapToObj(size -> parts.stream()
                        .map(part ->
                                Tallies.read(Trees.rows(part.get("tallies")).get(size)))
                        .reduce(Tally::plus)
                        .orElseThrow())
                .toList();
        return ResultFormat.tree(summary.apply(grid.points().get(point).scenario(), bySize));
    }
}
