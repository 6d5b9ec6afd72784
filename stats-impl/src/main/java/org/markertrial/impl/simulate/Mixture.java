package org.markertrial.impl.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.Shard;
import org.markertrial.api.Tally;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.simulate.trial.Detail;

/**
 * One plan at one size under a prior. Each trial draws its row, and those of one row are then run together, so that a
 * row is set up once.
 *
 * @param experiments with {@code cases}, which set its trials apart in the counts, those of each row
 */
public record Mixture(Prior prior, List<Experiment> experiments, IntUnaryOperator cases) {
    /** The trials that are sorted by row at a time. */
    private static final int CHUNK = 1 << 20;

    /** Some of a chunk's sorted trials, which are all of one row. */
    private record Batch(int row, int from, int to) {}

    /** One thread's counts, and its runner for the row that it had last. */
    private final class Worker {
        private final Counter counter = experiments.get(0).newCounter();
        private @Nullable TrialRunner runner;
        private int row;

        TrialRunner runnerOf(int wanted, Detail detail) {
            if (runner == null || row != wanted) {
                row = wanted;
                counter.chances().enter(cases.applyAsInt(row));
                runner = experiments.get(row).newRunner(detail, counter);
            }
            return runner;
        }
    }

    /** A shard takes every so many of the batches, which do not depend on it. */
    public Tally tally(long trials, long seed, Detail detail, Shard shard, Execution execution) {
        experiments.forEach(each -> each.requireRoom(trials, detail));
        LongToIntFunction rowOf = prior.draws(seed);
        int chunks = (int) ((trials + CHUNK - 1) / CHUNK);
        Tally total = experiments.get(0).newCounter().tally();
        for (int chunk = 0; chunk < chunks; chunk++) {
            long start = (long) chunk * CHUNK;
            // A trial's row is in the upper half, and its place in the chunk in the lower.
            long[] sorted = LongStream.range(0, Math.min(CHUNK, trials - start))
                    .map(place -> (long) rowOf.applyAsInt(start + place) << Integer.SIZE | place)
                    .sorted()
                    .toArray();
            List<Batch> all = batches(sorted);
            List<Batch> own = IntStream.range(0, all.size())
                    .filter(each -> each % shard.count() == shard.index() - 1)
                    .mapToObj(all::get)
                    .toList();
            for (Worker worker :
                    Parallel.run(own.size(), execution.step(chunk, chunks), Worker::new, (thread, task) -> {
                        Batch batch = own.get(task);
                        thread.runnerOf(batch.row, detail)
                                .run(seed, batch.from, batch.to, place -> start + (int) sorted[(int) place]);
                    })) {
                total = total.plus(worker.counter.tally());
            }
        }
        return total;
    }

    private List<Batch> batches(long[] sorted) {
        List<Batch> batches = new ArrayList<>();
        for (int from = 0; from < sorted.length; ) {
            int row = (int) (sorted[from] >> Integer.SIZE);
            int to = from + 1;
            while (to < sorted.length
                    && to - from < experiments.get(row).batch()
                    && sorted[to] >> Integer.SIZE == row) {
                to++;
            }
            batches.add(new Batch(row, from, to));
            from = to;
        }
        return batches;
    }
}
