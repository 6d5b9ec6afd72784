package org.markertrial.impl.plan;

import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.LruCache;
import org.markertrial.impl.simulate.Counter;

/**
 * Keeps the checks' latest simulations. Their seeds are fixed, so the same ones recur: a power at a size just found repeats
 * that size's checks, and powers for several effects share one null hypothesis.
 */
final class CheckRuns {
    private static final LruCache<Request, Counter> LATEST = new LruCache<>(256);

    /** Threads change no result. They are here so that whoever verifies that compares two real runs. */
    private record Request(Design design, TrialModel scenario, TrialSize size, long trials, long seed, int threads) {}

    private CheckRuns() {}

    static Counter simulate(Study study, TrialSize size, long trials, long seed, Execution execution) {
        // A prior is too large to keep.
        return study.uncertain()
                ? study.simulate(size, trials, seed, execution)
                : LATEST.get(
                        new Request(study.plan().design(), study.scenario(), size, trials, seed, execution.threads()),
                        () -> study.simulate(size, trials, seed, execution));
    }
}
