package org.markertrial.impl.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.markertrial.api.Execution;

/** Runs numbered tasks on several threads while the calling thread reports progress. */
public final class Parallel {
    private static final long REPORT_MILLIS = 50;

    /** Starting a thread costs more than a small analysis, so an idle one waits a second for the next run. */
    private static final Executor THREADS =
            new ThreadPoolExecutor(0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), work -> {
                Thread thread = new Thread(work, "markertrial worker");
                thread.setDaemon(true);
                return thread;
            });

    private Parallel() {}

    /**
     * Runs tasks 0 to {@code tasks - 1}, each once. A thread keeps one worker for all its tasks, so what the workers
     * gather must merge to the same result however the tasks fell.
     */
    public static <W> List<W> run(int tasks, Execution execution, Supplier<W> newWorker, ObjIntConsumer<W> task) {
        int threads = Math.max(1, Math.min(tasks, execution.threads()));
        AtomicInteger next = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        Callable<W> loop = () -> {
            W worker = newWorker.get();
            for (int index = next.getAndIncrement(); index < tasks; index = next.getAndIncrement()) {
                checkpoint();
                task.accept(worker, index);
                done.incrementAndGet();
            }
            return worker;
        };
        CompletionService<W> finished = new ExecutorCompletionService<>(THREADS);
        List<Future<W>> started = new ArrayList<>();
        try {
            while (started.size() < threads) {
                started.add(finished.submit(loop));
            }
            List<W> workers = new ArrayList<>();
            while (workers.size() < started.size()) {
                Future<W> worker = finished.poll(REPORT_MILLIS, TimeUnit.MILLISECONDS);
                if (worker != null) {
                    workers.add(worker.get());
                }
                execution.progress().accept(tasks == 0 ? 1 : done.get() / (double) tasks);
            }
            return workers;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The work was interrupted.");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } finally {
            started.forEach(worker -> worker.cancel(true));
        }
    }

    /** Ends a long task early once the run has been cancelled or has failed elsewhere. */
    public static void checkpoint() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The work was cancelled.");
        }
    }
}
