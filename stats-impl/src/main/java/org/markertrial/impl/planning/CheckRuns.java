package org.markertrial.impl.planning;

import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Latest;
import org.markertrial.impl.preset.RunnableDesign;
import org.markertrial.impl.simulation.SimulatedPower;

/**
 * Keeps the checks' latest simulations. Their seeds are fixed, so the same ones recur: a power at a size just found
 * repeats that size's checks, and powers for several effects share one null hypothesis.
 */
final class CheckRuns {
    private static final Latest<Request, SimulatedPower> LATEST = new Latest<>(256);

    /** Threads change no result. They are here so that whoever verifies that compares two real runs. */
    private record Request(Design design, TrialModel scenario, TrialSize size, long trials, long seed, int threads) {}

    private CheckRuns() {}

    static SimulatedPower simulate(
            RunnableDesign preset, TrialModel scenario, TrialSize size, long trials, long seed, Execution execution) {
        Request request = new Request(preset.design(), scenario, size, trials, seed, execution.threads());
        return LATEST.get(request, () -> SimulatedPower.simulate(preset, scenario, size, trials, seed, execution));
    }
}
