package org.markertrial.cli;

import java.io.PrintWriter;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.view.Faults;

/**
 * Where a command's results, warnings and progress go.
 *
 * @param interactive whether progress may be redrawn on one line
 */
record Terminal(Engine engine, PrintWriter out, PrintWriter err, boolean interactive) {
    private static final long QUIET_NANOS = 2_000_000_000L;

    /** Runs work, showing its progress once it has taken two seconds. */
    <T> T run(@Nullable Integer threads, Function<Execution, T> work) {
        long start = System.nanoTime();
        int[] shown = {-1};
        int step = interactive ? 1 : 10;
        Execution execution = Execution.standard().withProgress(done -> {
            int percent = (int) (100 * done) / step * step;
            if (percent > shown[0] && System.nanoTime() - start > QUIET_NANOS) {
                shown[0] = percent;
                err.print((interactive ? "\r" : "") + percent + "% done" + (interactive ? "" : "\n"));
                err.flush();
            }
        });
        try {
            return work.apply(threads == null ? execution : execution.withThreads(threads));
        } finally {
            err.print(interactive && shown[0] >= 0 ? "\r          \r" : "");
            err.flush();
        }
    }

    /** Says what went wrong, and gives the exit status. */
    int fail(Throwable failure) {
        if (failure instanceof InvalidInputException) {
            err.println("Error: " + failure.getMessage());
            return 2;
        }
        err.println(
                failure instanceof OutOfMemoryError
                        ? "Error: Java ran out of memory. Give it more (JAVA_OPTS=-Xmx4g for bin/markertrial, or java -Xmx4g -jar), or use fewer --threads."
                        : "Error: " + Faults.describe(failure) + " Please report this with the plan.");
        return 3;
    }
}
