package org.markertrial.impl.graph.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.planning.Entrant;
import org.markertrial.impl.planning.Plans;
import org.markertrial.impl.planning.Verbs;
import org.markertrial.impl.simulation.Simulations;
import org.markertrial.impl.trial.Narrative;

/** Plans and simulates a graph. */
public record GraphVerbs(GraphDesign design) implements Verbs {
    /** The tables that a size and a power share. */
    private record Tables(
            List<ExpectedCell> cells, List<PlannedLook> looks, List<ExpectedSize> expected, List<BandCoverage> bands) {
        static Tables of(GraphPreset preset, List<TrialSize> sizes, List<Chances> chances, Narrative narrative) {
            new PlanWords(preset, chances.get(0).trial()).advise(sizes.get(0), narrative);
            Tables tables = new Tables(chances.get(0).cells(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            int smallest = 0;
            for (int i = 0; i < chances.size(); i++) {
                chances.get(i).warn(narrative);
                tables.looks.addAll(chances.get(i).looks(i + 1));
                chances.get(i).expected(i + 1).ifPresent(tables.expected::add);
                tables.bands.addAll(chances.get(i).bands(null));
                smallest = chances.get(i).trial().last().count(Cells.ALL)
                                < chances.get(smallest).trial().last().count(Cells.ALL)
                        ? i
                        : smallest;
            }
            GraphLevel.check(chances.get(smallest).trial(), narrative);
            return tables;
        }
    }

    @Override
    public Size size(TrialModel scenario, SizeOptions options, Execution execution) {
        GraphPreset preset = new GraphPreset(design, scenario);
        Narrative narrative = preset.words().narrative();
        Goal goal = Goal.forSize(preset.family(), options.claim());
        GraphMethods methods = new GraphMethods(preset, options, narrative);
        List<GraphMethods.Sized> sized = IntStream.range(0, options.power().size())
                .mapToObj(i -> methods.size(
                        goal,
                        options.power().get(i),
                        execution.step(i, options.power().size())))
                .toList();
        narrative.conclude("The size gives the power to reject " + goal.words() + "."
                + (options.claim().isEmpty() && preset.family().size() > 1
                        ? " Name another hypothesis, or several, with `claim`."
                        : ""));
        Tables tables = Tables.of(
                preset,
                sized.stream().map(GraphMethods.Sized::size).toList(),
                sized.stream().map(GraphMethods.Sized::chances).toList(),
                narrative);
        return new Size(
                design,
                narrative.account(),
                sized.stream().map(GraphMethods.Sized::row).toList(),
                tables.cells,
                null,
                sized.stream()
                        .map(each -> new PlanWords(preset, each.chances().trial())
                                .protocol(goal, each.row(), each.chances()))
                        .toList(),
                tables.looks,
                tables.expected,
                tables.bands,
                List.of(),
                sized.size() > 1 ? null : sized.get(0).chances().trial().planned());
    }

    @Override
    public Power power(TrialModel scenario, PowerOptions options, Execution execution) {
        GraphPreset preset = new GraphPreset(design, scenario);
        Narrative narrative = preset.words().narrative();
        GraphMethods methods = new GraphMethods(
                preset,
                new SizeOptions(
                        SizeOptions.defaults().power(), options.method(), options.trials(), options.seed(), List.of()),
                narrative);
        List<TrialSize> sizes = options.sizes();
        List<Chances> chances = IntStream.range(0, sizes.size())
                .mapToObj(i -> methods.chances(sizes.get(i), execution.step(i, sizes.size())))
                .toList();
        List<Power.Row> rows = new ArrayList<>();
        for (Chances each : chances) {
            int last = preset.family().analyses() - 1;
            for (Goal goal : Goal.each(preset.family())) {
                double chance = goal.chance(each.rejections());
                rows.add(new Power.Row(
                        (int) each.trial().last().n(),
                        each.trial().events(last),
                        each.trial().time(last),
                        goal.claim(),
                        chance,
                        each.method(),
                        each.stdError(chance),
                        null,
                        goal.name()));
            }
        }
        Tables tables = Tables.of(preset, sizes, chances, narrative);
        return new Power(
                design,
                narrative.account(),
                rows,
                tables.cells,
                null,
                tables.looks,
                tables.expected,
                tables.bands,
                List.of(),
                sizes.size() > 1 ? null : chances.get(0).trial().planned());
    }

    @Override
    public Optimum optimize(TrialModel scenario, OptimizeOptions options) {
        return WeightSearch.optimize(new GraphPreset(design, scenario), options);
    }

    @Override
    public Boundaries boundaries(@Nullable TrialModel scenario, @Nullable TrialSize size) {
        Plans.requireBothOrNeither(scenario, size);
        return scenario == null || size == null
                ? GraphBoundaries.asPlanned(design)
                : GraphBoundaries.expected(new GraphPreset(design, scenario), size);
    }

    @Override
    public List<Tally> tally(TrialModel scenario, SimulationOptions options, Shard shard, Execution execution) {
        GraphPreset preset = new GraphPreset(design, scenario);
        options.sizes().forEach(GraphPreset::checked);
        return Simulations.tally(preset, preset.scenario(), options, shard, execution);
    }

    @Override
    public Simulation summarize(TrialModel scenario, SimulationOptions options, List<Tally> tallies) {
        GraphPreset preset = new GraphPreset(design, scenario);
        Narrative narrative = preset.words().narrative();
        return Simulations.summarize(
                preset, design, preset.scenario(), options, tallies, narrative, (size, model, rejections) -> {
                    Chances chances = new Chances(preset.trial(model), rejections, SizeOptions.Method.SIMULATION);
                    if (size == 0) {
                        new PlanWords(preset, chances.trial())
                                .advise(options.sizes().get(0), narrative);
                        if (chances.trial().calendar()
                                && preset.family().endpoints().size() > 1) {
                            narrative.say("The averages are of "
                                    + preset.family().endpoints().get(0) + ", in all patients.");
                        }
                    }
                    chances.warn(narrative);
                    return chances.bands(null);
                });
    }

    @Override
    public GeneratedTrial generate(TrialModel scenario, TrialSize size, long seed) {
        GraphPreset preset = new GraphPreset(design, scenario);
        return Simulations.generate(preset, preset.scenario(), GraphPreset.checked(size), seed);
    }

    @Override
    public Optional<Entrant> entrant() {
        return Optional.of(new GraphEntrant(design));
    }
}
