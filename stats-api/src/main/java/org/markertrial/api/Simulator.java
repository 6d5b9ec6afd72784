package org.markertrial.api;

import java.util.List;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Scenario;

/** The port for simulation. Trial number <i>i</i> depends on the seed and <i>i</i> alone. */
public interface Simulator {
    /** Simulates one shard of the trials, giving a tally for each size. */
    List<Tally> tally(Design design, Scenario scenario, SimulationOptions options, Shard shard, Execution execution);

    /** The result from the tallies of all the trials, one for each size. */
    Simulation summarize(Design design, Scenario scenario, SimulationOptions options, List<Tally> tallies);

    default Simulation simulate(Design design, Scenario scenario, SimulationOptions options, Execution execution) {
        return summarize(design, scenario, options, tally(design, scenario, options, Shard.WHOLE, execution));
    }

    default Simulation simulate(Design design, Scenario scenario, int n, long trials, long seed) {
        return simulate(design, scenario, SimulationOptions.of(TrialSize.of(n), trials, seed), Execution.standard());
    }

    /** The patients of the first trial that a simulation with this seed runs, at its final analysis. */
    GeneratedTrial generate(Design design, Scenario scenario, TrialSize size, long seed);
}
