package org.markertrial.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.table.Column;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.table.Table;

/**
 * One piece of work for R: given its columns, started, polled, and read back. It keeps to what rJava and Renjin both
 * carry: instance methods with no overloads, and only {@code String}, {@code String[]} and {@code double[]} in or out.
 */
public final class Bridge {
    private static final String OK = "ok";
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "markertrial");
        thread.setDaemon(true);
        return thread;
    });

    private final List<Column> columns = new ArrayList<>();
    private volatile double progress;
    private volatile boolean cancelled;
    private FutureTask<Flat> work = new FutureTask<>(() -> new Flat(Map.of()));

    /** Of these column names, those that an analysis uses without being told. */
    public String[] implicit(String[] names) {
        return Arrays.stream(names).filter(Mapping::implicit).toArray(String[]::new);
    }

    /** The refusal of so many rows, which R asks for before it sends any; empty if they can be read. */
    public String refusal(double[] rows) {
        try {
            Table.checkSize((long) rows[0]);
            return "";
        } catch (InvalidInputException tooMany) {
            return tooMany.getMessage();
        }
    }

    /** Adds a column. If its kind is "text", its values index the texts, from 0. The values {@code keys} have the labels. */
    public String column(String name, String kind, double[] values, String[] texts, double[] keys, String[] labels) {
        Map<Double, String> labelled = new HashMap<>();
        for (int i = 0; i < keys.length; i++) {
            labelled.put(keys[i] + 0.0, labels[i]);
        }
        Column column =
                kind.equals("text") ? Column.ofTexts(name, values, List.of(texts)) : Column.ofNumbers(name, values);
        columns.add(column.withLabels(labelled));
        return OK;
    }

    /**
     * Starts a task on a thread of its own. It is JSON in which each number is a place in {@code numbers}, from 0, since
     * not every R can write a number as text without loss.
     */
    public String start(String task, double[] numbers) {
        work = new FutureTask<>(() -> new Flat(Tasks.answer(task, numbers, columns, done -> {
            progress = done;
            if (cancelled) {
                throw new CancellationException();
            }
        })));
        THREADS.execute(work);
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

    /** The answer, as {@link Flat} sets it out. */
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
