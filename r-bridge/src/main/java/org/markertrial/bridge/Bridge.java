package org.markertrial.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.markertrial.io.table.Column;
import org.markertrial.io.table.Mapping;

/**
 * One piece of work for R: given its columns, started, polled, and read back. It keeps to what rJava and Renjin both
 * carry: instance methods with no overloads, and only {@code String}, {@code String[]} and {@code double[]} in or out.
 */
public final class Bridge {
    private static final String OK = "ok";

    private final List<Column> columns = new ArrayList<>();
    private volatile double progress;
    private volatile boolean cancelled;
    private FutureTask<Flat> work = new FutureTask<>(() -> new Flat(Map.of()));

    /** Of these column names, those that an analysis uses without being told. */
    public String[] implicit(String[] names) {
        return Arrays.stream(names).filter(Mapping::implicit).toArray(String[]::new);
    }

    /** Adds a column whose values {@code keys} have these labels. Its kind is "text" if the values only index them. */
    public String column(String name, String kind, double[] values, double[] keys, String[] labels) {
        Map<Double, String> labelled = new HashMap<>();
        for (int i = 0; i < keys.length; i++) {
            labelled.put(keys[i], labels[i]);
        }
        columns.add(new Column(name, values, labelled, kind.equals("text")));
        return OK;
    }

    /** Starts a task, which is JSON, on a thread of its own. */
    public String start(String task) {
        work = new FutureTask<>(() -> new Flat(Tasks.answer(task, columns, done -> {
            progress = done;
            if (cancelled) {
                throw new CancellationException();
            }
        })));
        Thread thread = new Thread(work, "markertrial");
        thread.setDaemon(true);
        thread.start();
        return OK;
    }

    /** Waits a tenth of a second at most. Gives 1 if the work has ended and 0 if not, then the share of it done. */
    public double[] poll() {
        try {
            work.get(100, TimeUnit.MILLISECONDS);
        } catch (TimeoutException running) {
            return new double[] {0, progress};
        } catch (InterruptedException | ExecutionException | CancellationException ended) {
            return new double[] {1, progress};
        }
        return new double[] {1, 1};
    }

    public String cancel() {
        cancelled = true;
        work.cancel(true);
        columns.clear();
        return OK;
    }

    /** The answer's shape: a kind, a name and a length for each of its parts. */
    public String[] outline() {
        return answer().outline();
    }

    public double[] numbers() {
        return answer().numbers();
    }

    public String[] texts() {
        return answer().texts();
    }

    private Flat answer() {
        try {
            return work.get(0, TimeUnit.MILLISECONDS);
        } catch (ExecutionException failed) {
            return new Flat(Tasks.failure(Objects.requireNonNullElse(failed.getCause(), failed)));
        } catch (InterruptedException | TimeoutException | CancellationException unfinished) {
            return new Flat(Tasks.failure(unfinished));
        }
    }
}
