package org.markertrial.io.request;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
import org.markertrial.api.scenario.Scenario;
import org.markertrial.io.format.ResultFormat;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** An operation over a grid of scenarios, done in parts that merge exactly. Work on one machine is a single part. */
final class Sweep {
    private final Engine engine;
    private final Grid grid;
    private final Function<Scenario, Task> tasks;

    /** The work at one point of the grid. */
    private interface Task {
        /** This shard's part of it; null if it has none. */
        @Nullable
        Object part(Shard shard, boolean owner, Execution execution);

        Map<String, Object> finish(List<Object> parts);
    }

    Sweep(Engine engine, Operation operation, Options options) {
        this.engine = engine;
        if (operation == Operation.COMPARE) {
            List<Design> designs = options.designs();
            grid = Grid.read(options.fields().section("scenario"));
            List<CompareOptions> footings = options.comparing();
            tasks = scenario -> whole(execution -> Results.comparisons(
                    footings,
                    IntStream.range(0, footings.size())
                            .mapToObj(i -> engine.compare(
                                    designs, scenario, footings.get(i), execution.step(i, footings.size())))
                            .toList()));
            return;
        }
        Design design = options.design();
        grid = Grid.read(options.fields().section("scenario"));
        if (operation == Operation.SIZE) {
            SizeOptions sizing = options.sizing(design);
            tasks = scenario -> whole(execution -> ResultFormat.tree(engine.size(design, scenario, sizing, execution)));
        } else if (operation == Operation.POWER) {
            PowerOptions powering = options.powering(design);
            tasks = scenario ->
                    whole(execution -> ResultFormat.tree(engine.power(design, scenario, powering, execution)));
        } else {
            SimulationOptions simulation = options.simulation();
            Require.that(
                    !simulation.perTrial() || grid.varied().isEmpty(),
                    "per_trial",
                    "`per_trial` takes one scenario, not a grid. Simulate each on its own.");
            tasks = scenario -> simulation(design, scenario, simulation);
        }
    }

    /** Work that is not divided: one shard does all of it. */
    private Task whole(Function<Execution, Map<String, Object>> work) {
        return new Task() {
            @Override
            public @Nullable Object part(Shard shard, boolean owner, Execution execution) {
                return owner ? work.apply(execution) : null;
            }

            @Override
            public Map<String, Object> finish(List<Object> parts) {
                return Trees.map(parts.get(0));
            }
        };
    }

    /** Each shard runs a range of the trials. */
    private Task simulation(Design design, Scenario scenario, SimulationOptions options) {
        return new Task() {
            @Override
            public Object part(Shard shard, boolean owner, Execution execution) {
                return Trees.pairs(
                        "tallies",
                        engine.tally(design, scenario, options, shard, execution).stream()
                                .map(tally -> Trees.pairs(
                                        "trials",
                                        tally.trials(),
                                        "counts",
                                        tally.counts(),
                                        "sums",
                                        tally.sums().stream()
                                                .map(BigDecimal::toString)
                                                .toList(),
                                        "per_trial",
                                        TrialRows.pack(tally.rows())))
                                .toList());
            }

            @Override
            public Map<String, Object> finish(List<Object> parts) {
                if (!Trees.map(parts.get(0)).containsKey("tallies")) {
                    return Trees.map(parts.get(0));
                }
                List<Tally> tallies = IntStream.range(0, options.sizes().size())
                        .mapToObj(size -> parts.stream()
                                .map(part -> tally(Trees.rows(Trees.map(part).get("tallies"))
                                        .get(size)))
                                .reduce(Tally::plus)
                                .orElseThrow())
                        .toList();
                return ResultFormat.tree(engine.summarize(design, scenario, options, tallies));
            }
        };
    }

    private static Tally tally(Map<String, Object> tree) {
        return new Tally(
                (long) Fields.toNumber("trials", tree.get("trials")),
                Trees.list(tree.get("counts")).stream()
                        .map(count -> (long) Fields.toNumber("counts", count))
                        .toList(),
                Trees.list(tree.get("sums")).stream()
                        .map(sum -> new BigDecimal(String.valueOf(sum)))
                        .toList(),
                TrialRows.unpack(Trees.list(tree.get("per_trial"))));
    }

    /** A shard's part of each point, empty where it has none. */
    List<Map<String, Object>> parts(Shard shard, Execution execution) {
        List<Map<String, Object>> parts = new ArrayList<>();
        for (int i = 0; i < grid.points().size(); i++) {
            Task task = tasks.apply(grid.points().get(i).scenario());
            boolean owner = i % shard.count() == shard.index() - 1;
            Execution step = execution.step(i, grid.points().size());
            step.progress().accept(0);
            parts.add(grid.attempt(() -> Trees.map(task.part(shard, owner, step))));
        }
        return parts;
    }

    /** The result from every shard's parts. */
    Map<String, Object> finish(List<List<Map<String, Object>>> shards) {
        return grid.combine(IntStream.range(0, grid.points().size())
                .mapToObj(i -> tasks.apply(grid.points().get(i).scenario())
                        .finish(shards.stream()
                                .<Object>map(parts -> parts.get(i))
                                .filter(part -> !Trees.map(part).isEmpty())
                                .toList()))
                .toList());
    }
}
