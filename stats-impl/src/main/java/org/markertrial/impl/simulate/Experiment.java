package org.markertrial.impl.simulate;

import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.Shard;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.rule.Monitor;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.simulate.trial.Detail;
import org.markertrial.impl.simulate.trial.SimulatedTrial;

/** One plan in one scenario at one size, ready to be run many times. */
public final class Experiment {
    private static final int COUNTED_BATCH = 2048;
    private static final int MOST_BATCHES = 10_000_000;

    private final TrialPlan plan;
    private final TrialAssembly assembly;
    private final PlannedTrial planned;
    private final int n;

    public Experiment(TrialPlan plan, TrialModel scenario, TrialSize size) {
        this.plan = plan;
        AsymptoticModel model = new SampleSizeSolver(plan.population(scenario))
                .counting(plan.counted())
                .at(size);
        n = (int) model.n();
        plan.requireRunnable(n);
        planned = new PlannedTrial(plan, model);
        assembly = new TrialAssembly(plan, model, size);
    }

    public PlannedTrial planned() {
        return planned;
    }

    /** One thread's trial, and what its runs add up to. */
    private final class Worker {
        private final Counter counter = new Counter(plan, planned.analyses());
        private final ObjDoubleConsumer<Simulation.Measure> measures = counter::measure;
        private final TrialRunner runner;
        private final TrialPlan.@Nullable Measurer measurer;

        Worker(Monitor monitor, Detail detail) {
            runner = new TrialRunner(assembly.newTrial(), planned, monitor, detail, counter);
            measurer = detail == Detail.CLAIMS ? null : plan.measurer(planned.last());
        }

        void run(long seed, long from, long to) {
            for (long index = from; index < to; index++) {
                runner.run(seed, index);
                if (measurer != null) {
                    runner.measure(measurer, measures);
                }
            }
            counter.endBatch();
        }
    }

    public Tally tally(long trials, long seed, Detail detail, Shard shard, Execution execution) {
        Monitor monitor = new Monitor(planned.checked().bounds());
        if (detail == Detail.EACH_TRIAL) {
            PerTrialRows.requireRoom(plan, planned.analyses(), trials);
        }
        if (!assembly.drawsCounts()) {
            Require.between("n", n, 2, Limits.PATIENTS);
        }
        long batch = Math.max(
                assembly.drawsCounts() ? COUNTED_BATCH : plan.permutes() ? 1 : Math.max(1, Math.min(256, 100_000 / n)),
                trials / MOST_BATCHES + 1);
        long batches = (trials + batch - 1) / batch;
        long first = batches * (shard.index() - 1) / shard.count();
        int own = (int) (batches * shard.index() / shard.count() - first);
        return Parallel.run(
                        own,
                        execution,
                        () -> new Worker(monitor, detail),
                        (worker, task) ->
                                worker.run(seed, (first + task) * batch, Math.min(trials, (first + task + 1) * batch)))
                .stream()
                .map(worker -> worker.counter.tally())
                .reduce(Tally::plus)
                .orElseThrow();
    }

    public SimulatedPower run(long trials, long seed, Detail detail, Execution execution) {
        return read(tally(trials, seed, detail, Shard.WHOLE, execution));
    }

    public SimulatedPower read(Tally tally) {
        return new SimulatedPower(plan, planned.analyses(), tally);
    }

    /** The patients of the first trial that a seed gives, at its final analysis. */
    public GeneratedTrial generate(long seed) {
        Require.between("n", n, 2, Limits.PATIENTS);
        SimulatedTrial trial = assembly.newTrial();
        Selection selection;
        try {
            selection = new TrialRunner(
                            trial,
                            planned,
                            new Monitor(planned.checked().bounds()),
                            Detail.AVERAGES,
                            new Counter(plan, planned.analyses()))
                    .complete(new Draws(seed, 0));
        } catch (NotAnalysable failure) {
            throw new InvalidInputException(
                    "events",
                    "This trial cannot be generated, because " + failure.explanation() + ". Enrol more patients.");
        }
        GeneratedTrial first = trial.generated(plan.allocation().strategyArms());
        List<EndpointModel> endpoints = planned.scenario().endpoints();
        BandData bands = plan.setting().bands().equals(BandNames.MARKER)
                ? null
                : new BandData(
                        plan.setting().bands().names(),
                        IntStream.range(0, endpoints.size())
                                .mapToObj(index -> new BandData.Outcome(
                                        endpoints.get(index).name(),
                                        index == 0 ? first.data() : trial.endpoint(index),
                                        endpoints.get(index).benefit()))
                                .toList());
        return new GeneratedTrial(first.data(), first.factors(), first.entry(), bands, selection);
    }
}
