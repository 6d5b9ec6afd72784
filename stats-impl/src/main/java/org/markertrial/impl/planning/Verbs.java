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
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.impl.model.TrialModel;

/** What can be asked of one design in a scenario. */
public interface Verbs {
    /** The gap from the true power that is accepted. */
    double TOLERATED = 0.015;

    Size size(TrialModel scenario, SizeOptions options, Execution execution);

    Power power(TrialModel scenario, PowerOptions options, Execution execution);

    Optimum optimize(TrialModel scenario, OptimizeOptions options);

    Boundaries boundaries(@Nullable TrialModel scenario, @Nullable TrialSize size);

    List<Tally> tally(TrialModel scenario, SimulationOptions options, Shard shard, Execution execution);

    Simulation summarize(TrialModel scenario, SimulationOptions options, List<Tally> tallies);

    GeneratedTrial generate(TrialModel scenario, TrialSize size, long seed);

    /** How it takes part in a comparison, if not as a preset. */
    default Optional<Entrant> entrant() {
        return Optional.empty();
    }
}
