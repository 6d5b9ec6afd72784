package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.function.DoubleConsumer;
import org.markertrial.api.internal.Require;

/**
 * How long work is run. Nothing here changes a result.
 *
 * @param progress told the share of the work done, on the calling thread; it cancels the work by throwing
 */
@RecordBuilder
public record Execution(int threads, DoubleConsumer progress) implements ExecutionBuilder.With {
    public Execution {
        Require.between("threads", threads, 1, Limits.THREADS);
    }

    /** Every core, and no progress reports. */
    public static Execution standard() {
        return new Execution(Math.min(Runtime.getRuntime().availableProcessors(), Limits.THREADS), done -> {});
    }

    /** The execution of one of {@code parts} equal steps of this work, counted from 0. */
    public Execution step(int index, int parts) {
        return withProgress(done -> progress.accept((index + done) / parts));
    }
}
