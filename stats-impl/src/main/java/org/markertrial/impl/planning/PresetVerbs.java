package org.markertrial.impl.planning;

import java.util.List;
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
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.simulation.Simulations;
import org.markertrial.impl.trial.BandScenarios;

/** The verbs of a design that has a preset. It takes two bands as its marker groups. */
public record PresetVerbs(Design design) implements Verbs {
    private static final Simulations SIMULATIONS = new Simulations();

    @Override
    public Size size(Scenario scenario, SizeOptions options, Execution execution) {
        return Plans.size(design, BandScenarios.asGroups(scenario), options, execution);
    }

    @Override
    public Power power(Scenario scenario, PowerOptions options, Execution execution) {
        return Plans.power(design, BandScenarios.asGroups(scenario), options, execution);
    }

    @Override
    public Optimum optimize(Scenario scenario, OptimizeOptions options) {

        return Plans.optimize(design, BandScenarios.asGroups(scenario), options);
    }

    @Override
    public Boundaries boundaries(@Nullable Scenario scenario, @Nullable TrialSize size) {
        return Plans.boundaries(design, scenario == null ? null : BandScenarios.asGroups(scenario), size);
    }

    @Override
    public List<Tally> tally(Scenario scenario, SimulationOptions options, Shard shard, Execution execution) {
        return SIMULATIONS.tally(design, BandScenarios.asGroups(scenario), options, shard, execution);
    }

    @Override
    public Simulation summarize(Scenario scenario, SimulationOptions options, List<Tally> tallies) {
        return SIMULATIONS.summarize(design, BandScenarios.asGroups(scenario), options, tallies);
    }

    @Override
    public GeneratedTrial generate(Scenario scenario, TrialSize size, long seed) {
        return SIMULATIONS.generate(design, BandScenarios.asGroups(scenario), size, seed);
    }
}
