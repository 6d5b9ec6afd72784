package org.markertrial.impl.simulate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.Shard;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Selection;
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
    private final Monitor monitor;

    public Experiment(TrialPlan plan, TrialModel scenario, TrialSize size) {
        this.plan = plan;
        AsymptoticModel model = SampleSizeSolver.forSize(plan, scenario, false).at(size);
        n = (int) model.n();
        plan.requireRunnable(n);
        planned = new PlannedTrial(plan, model);
        assembly = new TrialAssembly(plan, model, size).cutAt(plan.cuts(), planned);
        monitor = new Monitor(planned.checkedBounds());
    }

    public PlannedTrial planned() {
        return planned;
    }

    /** Refuses a run that would not fit in memory. */
    void requireRoom(long trials, Detail detail) {
        if (detail == Detail.EACH_TRIAL) {
            PerTrialRows.requireRoom(plan, planned.analyses(), trials);
        }
        if (!assembly.drawsCounts()) {
            Require.between("n", n, 2, Limits.PATIENTS);
        }
    }

    /** The trials that a thread takes at a time. */
    int batch() {
        return assembly.drawsCounts() ? COUNTED_BATCH : plan.permutes() ? 1 : Math.max(1, Math.min(256, 100_000 / n));
    }

    Counter newCounter() {
        return new Counter(plan, planned.analyses());
    }

    TrialRunner newRunner(Detail detail, Counter counter) {
        return new TrialRunner(assembly.newTrial(), planned, monitor, detail, counter);
    }

    public Tally tally(long trials, long seed, Detail detail, Shard shard, Execution execution) {
        requireRoom(trials, detail);
        long batch = Math.max(batch(), trials / MOST_BATCHES + 1);
        long batches = (trials + batch - 1) / batch;
        long first = batches * (shard.index() - 1) / shard.count();
        int own = (int) (batches * shard.index() / shard.count() - first);
        List<TrialRunner> runners = Parallel.run(
                own,
                execution,
                () -> newRunner(detail, newCounter()),
                (runner, task) -> runner.run(
                        seed, (first + task) * batch, Math.min(trials, (first + task + 1) * batch), place -> place));
        return runners.stream().map(TrialRunner::tally).reduce(Tally::plus).orElseThrow();
    }

    public Counter run(long trials, long seed, Detail detail, Execution execution) {
        return read(tally(trials, seed, detail, Shard.WHOLE, execution));
    }

    public Counter read(Tally tally) {
        return new Counter(plan, planned.analyses(), tally);
    }

    /** The patients of the first trial that a seed gives, at its final analysis or, if its analyses are cuts, {@code at} another. */
    public GeneratedTrial generate(long seed, @Nullable Cut at) {
        Require.between("n", n, 2, Limits.PATIENTS);
        SimulatedTrial trial = (at == null
                        ? assembly
                        : assembly.cutAt(Collections.nCopies(plan.analyses(), plan.ruleOf(at)), planned))
                .newTrial();
        TrialRunner runner = new TrialRunner(trial, planned, monitor, Detail.CLAIMS, newCounter());
        Selection selection = runner.complete(new Draws(seed, 0));
        if (!trial.reached()) {
            String why = new NotAnalysable(NotAnalysable.Obstacle.EVENTS_NOT_REACHED).explanation();
            throw new InvalidInputException(
                    "events", "This trial cannot be generated, because " + why + ". Enrol more patients.");
        }
        GeneratedTrial first = trial.generated(plan.allocation().strategyArms());
        List<BandData.Outcome> outcomes = new ArrayList<>();
        for (EndpointModel endpoint : planned.scenario().endpoints()) {
            TrialData data = outcomes.isEmpty() ? first.data() : trial.endpoint(outcomes.size());
            outcomes.add(new BandData.Outcome(endpoint.name(), data, endpoint.benefit()));
        }
        BandNames names = plan.setting().bands();
        BandData bands = names.equals(BandNames.MARKER) ? null : new BandData(names.names(), outcomes);
        return new GeneratedTrial(first.data(), first.factors(), first.entry(), bands, selection);
    }
}
