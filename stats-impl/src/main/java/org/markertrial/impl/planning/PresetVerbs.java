package org.markertrial.impl.planning;

import java.util.List;
import java.util.Optional;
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
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.simulation.Simulations;

/** The verbs of a design that has a preset. It takes two bands as its marker groups. */
public record PresetVerbs(Design design) implements Verbs {
    private static final Simulations SIMULATIONS = new Simulations();

    static TrialModel groups(TrialModel scenario) {
        return scenario.marker().continuous() ? scenario : scenario.inGroups(Optional.empty());
    }

    @Override
    public Size size(TrialModel scenario, SizeOptions options, Execution execution) {
        return Plans.size(design, groups(scenario), options, execution);
    }

    @Override
    public Power power(TrialModel scenario, PowerOptions options, Execution execution) {
        return Plans.power(design, groups(scenario), options, execution);
    }

    @Override
    public Optimum optimize(TrialModel scenario, OptimizeOptions options) {

        return Plans.optimize(design, groups(scenario), options);
    }

    @Override
    public Boundaries boundaries(@Nullable TrialModel scenario, @Nullable TrialSize size) {
        return Plans.boundaries(design, scenario == null ? null : groups(scenario), size);
    }

    @Override
    public List<Tally> tally(TrialModel scenario, SimulationOptions options, Shard shard, Execution execution) {
        return SIMULATIONS.tally(design, groups(scenario), options, shard, execution);
    }

    @Override
    public Simulation summarize(TrialModel scenario, SimulationOptions options, List<Tally> tallies) {
        return SIMULATIONS.summarize(design, groups(scenario), options, tallies);
    }

    @Override
    public GeneratedTrial generate(TrialModel scenario, TrialSize size, long seed) {
        return SIMULATIONS.generate(design, groups(scenario), size, seed);
    }
}
