package org.markertrial.impl.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.Shard;
import org.markertrial.api.Tally;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.monitoring.SequentialProcedure;
import org.markertrial.impl.pipeline.Detail;
import org.markertrial.impl.preset.RunnableDesign;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.NotAnalysable;

/** How often the simulated trials of one design, at one size, made each claim. */
public final class SimulatedPower {
    /** The share of simulated trials that can fail to be analysed without a warning. */
    private static final double FEW_FAILURES = 0.01;

    private final RunnableDesign preset;
    private final Tally tally;
    private final Counter counter;

    private SimulatedPower(RunnableDesign preset, Tally tally) {
        this.preset = preset;
        this.tally = tally;
        counter = new Counter(tally, preset.pipeline().named().size());
    }

    public static SimulatedPower simulate(
            RunnableDesign preset, TrialModel scenario, TrialSize size, long trials, long seed, Execution execution) {
        return simulate(preset, scenario, size, trials, seed, Detail.CLAIMS, execution);
    }

    public static SimulatedPower simulate(
            RunnableDesign preset,
            TrialModel scenario,
            TrialSize size,
            long trials,
            long seed,
            Detail detail,
            Execution execution) {
        return new SimulatedPower(
                preset,
                new Experiment(preset.pipeline(), scenario, size).tally(trials, seed, detail, Shard.WHOLE, execution));
    }

    public SimulatedPower plus(SimulatedPower other) {
        return new SimulatedPower(preset, tally.plus(other.tally));
    }

    public long trials() {
        return tally.trials();
    }

    private double share(long count) {
        return count / (double) trials();
    }

    public ClaimProbabilities chances() {
        return counter.chances(preset.pipeline());
    }

    public Rejections rejections() {
        return counter.rejections();
    }

    /** The share in which a test had crossed its efficacy boundary by an interim look, counted from 0. */
    public double crossedBy(int look, Claim test) {
        Simulation.Reason reason = SequentialProcedure.reason(test, true);
        return share(IntStream.rangeClosed(0, look)
                .mapToLong(each -> counter.stops(each, reason))
                .sum());
    }

    public double endedEarly() {
        return share(counter.marked(Claims.ENDED_EARLY));
    }

    /** Null if the trials have no such measure, or were only counted. */
    public @Nullable Double average(Simulation.Measure measure) {
        Simulation.Average average = counter.average(0, measure);
        return average == null ? null : average.mean();
    }

    public void warnOfFailures(Narrative narrative) {
        double failed = share(Arrays.stream(NotAnalysable.Obstacle.values())
                .mapToLong(counter::failures)
                .sum());
        if (failed > FEW_FAILURES) {
            narrative.warn(
                    Notice.Code.TRIALS_NOT_ANALYSED,
                    Words.percent(failed)
                            + " of the simulated trials could not be analysed in full, and a test that cannot be computed makes no claim. Simulate the design to see why.");
        }
    }
}
