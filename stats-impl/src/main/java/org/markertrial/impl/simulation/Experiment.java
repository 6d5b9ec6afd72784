package org.markertrial.impl.simulation;

import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.markertrial.api.Execution;
import org.markertrial.api.Limits;
import org.markertrial.api.Shard;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Detail;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.pipeline.SimulatedTrial;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.pipeline.TrialRunner;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AsymptoticModel;

/** One design in one scenario at one size, ready to be run many times. */
final class Experiment {
    private static final int COUNTED_BATCH = 2048;
    private static final int MOST_BATCHES = 10_000_000;

    private final Pipeline pipeline;
    private final TrialAssembly assembly;
    private final AsymptoticModel model;
    private final int n;

    Experiment(Pipeline pipeline, TrialModel scenario, TrialSize size) {
        this.pipeline = pipeline;
        model = new SampleSizeSolver(pipeline.population(scenario))
                .counting(pipeline.counted())
                .at(size);
        n = (int) model.n();
        assembly = new TrialAssembly(pipeline, model, size);
    }

    int n() {
        return n;
    }

    AsymptoticModel model() {
        return model;
    }

    /** One thread's trial, and what its runs add up to. */
    private final class Worker {

        private final TrialRunner runner;
        private final Counter counter = new Counter(pipeline.named().size());
        private final ObjDoubleConsumer<Simulation.Measure> measures = counter::measure;

        private final boolean measured;

        Worker(DecisionProcedure procedure, Detail detail) {
            measured = detail != Detail.CLAIMS;
            runner = new TrialRunner(
                    assembly.newTrial(),
                    procedure,
                    model.population().scenario().benefit(),
                    detail);
        }

        void run(long seed, long from, long to) {
            for (long index = from; index < to; index++) {
                counter.add(index, runner.run(new Draws(seed, index)));
                if (measured) {
                    runner.measure(measures);
                }
            }
            counter.endBatch();
        }
    }

    Tally tally(long trials, long seed, Detail detail, Shard shard, Execution execution) {
        DecisionProcedure procedure = pipeline.procedure().apply(model);
        if (detail == Detail.EACH_TRIAL) {
            PerTrialRows.requireRoom(procedure, trials);
        }
        if (!assembly.drawsCounts()) {
            Require.between("n", n, 2, Limits.PATIENTS);
        }
        long batch = Math.max(
                assembly.drawsCounts()
                        ? COUNTED_BATCH
                        : pipeline.permutes() ? 1 : Math.max(1, Math.min(256, 100_000 / n)),
                trials / MOST_BATCHES + 1);
        long batches = (trials + batch - 1) / batch;
        long first = batches * (shard.index() - 1) / shard.count();
        int own = (int) (batches * shard.index() / shard.count() - first);
        return Parallel.run(
                        own,
                        execution,
                        () -> new Worker(procedure, detail),
                        (worker, task) ->
                                worker.run(seed, (first + task) * batch, Math.min(trials, (first + task + 1) * batch)))
                .stream()
                .map(worker -> worker.counter.tally())
                .reduce(Tally::plus)
                .orElseThrow();
    }

    GeneratedTrial generate(long seed) {
        Require.between("n", n, 2, Limits.PATIENTS);
        SimulatedTrial trial = assembly.newTrial();
        Draws draws = new Draws(seed, 0);
        TrialRecord record = new TrialRunner(
                        trial,
                        pipeline.procedure().apply(model),
                        model.population().scenario().benefit(),
                        Detail.AVERAGES)
                .complete(draws);
        GeneratedTrial first = trial.generated(pipeline.allocation().strategyArms());
        TrialModel scenario = model.population().scenario();
        if (scenario.marker().names().equals(BandNames.MARKER)) {
            return new GeneratedTrial(
                    first.data(),
                    first.factors(),
                    first.entry(),
                    null,
                    record.selection().orElse(null));
        }
        List<BandData.Outcome> outcomes = IntStream.range(0, assembly.endpoints())
                .mapToObj(index -> new BandData.Outcome(
                        scenario.endpoints().get(index).name(),
                        index == 0 ? first.data() : trial.endpoint(index),
                        scenario.endpoints().get(index).benefit()))
                .toList();
        return new GeneratedTrial(
                first.data(),
                first.factors(),
                first.entry(),
                new BandData(scenario.marker().bands(), outcomes),
                null);
    }
}
