package org.markertrial.impl.simulate;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Tally;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/** What the simulated trials of one plan, at one size, came to. */
public final class SimulatedPower {
    /** The share of simulated trials that can fail to be analysed without a warning. */
    private static final double FEW_FAILURES = 0.01;

    private final Tally tally;
    private final Counter counter;

    SimulatedPower(TrialPlan plan, int looks, Tally tally) {
        this.tally = tally;
        counter = new Counter(plan, looks, tally);
    }

    public SimulatedPower plus(SimulatedPower other) {
        return new SimulatedPower(chances().plan(), chances().looks(), tally.plus(other.tally));
    }

    public long trials() {
        return tally.trials();
    }

    public OperatingCharacteristics chances() {
        return counter.chances();
    }

    /** Empty if the trials have no such measure, or were only counted. {@code n} is the size that the row is of. */
    public Optional<Simulation.Average> average(int n, Simulation.Measure measure) {
        return Optional.ofNullable(counter.average(n, measure));
    }

    public @Nullable Double mean(Simulation.Measure measure) {
        return average(0, measure).map(Simulation.Average::mean).orElse(null);
    }

    public List<Simulation.Failure> failures(int n) {
        return Stream.of(NotAnalysable.Obstacle.values())
                .filter(obstacle -> counter.failures(obstacle) > 0)
                .map(obstacle -> new Simulation.Failure(n, obstacle.reason(), counter.failures(obstacle)))
                .toList();
    }

    public void warnOfFailures(Narrative narrative) {
        double failed =
                failures(0).stream().mapToLong(Simulation.Failure::trials).sum() / (double) trials();
        if (failed > FEW_FAILURES) {
            narrative.warn(new PlanWarning.ShareNotAnalysed(failed));
        }
    }
}
