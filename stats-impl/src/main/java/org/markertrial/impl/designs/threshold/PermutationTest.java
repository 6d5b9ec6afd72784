package org.markertrial.impl.designs.threshold;

import java.util.concurrent.atomic.AtomicInteger;
import org.markertrial.api.Execution;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;

/** The permutation test of a maximum: p = (1 + permutations that reach it) / (1 + permutations). */
record PermutationTest(MaxStatistic observed, int permutations, double level, long seed) {
    /** Refuses a test that could never be significant. */
    static void requireEnough(int permutations, double level) {
        Require.value(
                allowed(permutations, level) >= 0,
                "permutations",
                permutations,
                "at least " + (Solve.ceiling(1 / level) - 1) + ", or no p-value can reach the level "
                        + Words.number(level));
    }

    /** The most permutations that may reach the observed maximum in a significant test. */
    private static int allowed(int permutations, double level) {
        return (int) Math.floor(level * (permutations + 1.0) * (1 + 1e-12)) - 1;
    }

    /** The permutations in a batch, fewer for many patients so that it stays within 16 MB. */
    private int width() {
        int fitting = Math.max(1, 2_000_000 / observed.subsets().model.size());
        return Math.min(permutations, Math.min(256, fitting));
    }

    /** How many permutations reach the observed maximum. */
    int count(Execution execution) {
        AtomicInteger count = new AtomicInteger();
        int width = width();
        int batches = (permutations - 1) / width + 1;
        Parallel.run(batches, execution, () -> new Permutations(observed, seed, width), (worker, batch) -> {
            int size = Math.min(width, permutations - batch * width);
            count.addAndGet(worker.count(batch * width, size, -1, size));
        });
        return count.get();
    }

    double pValue(int count) {
        return (1.0 + count) / (1.0 + permutations);
    }

    boolean significant(int count) {
        return count <= allowed(permutations, level);
    }

    /** The same decision, on this thread, permuting only until it is settled. */
    boolean significant() {
        int room = allowed(permutations, level);
        // With no effect, a few times the permutations that are allowed to reach the maximum are mostly enough.
        int done = Math.min(width(), 4 * (room + 2));
        room -= spent(new Permutations(observed, seed, done), 0, done, room);
        if (done < permutations && room >= 0) {
            int width = Math.min(width(), permutations - done);
            Permutations worker = new Permutations(observed, seed, width);
            for (; done < permutations && room >= 0; done += width) {
                room -= spent(worker, done, Math.min(width, permutations - done), room);
            }
        }
        return room >= 0;
    }

    /** A batch's count, which need not be exact if it exceeds the room, or leaves enough for all later permutations. */
    private int spent(Permutations worker, int first, int size, int room) {
        return worker.count(first, size, room - (permutations - first - size), room);
    }
}
