package org.markertrial.impl.simulate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Tally;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.SizeChance;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/**
 * Adds up simulated trials. Measures are summed in doubles within a batch, whose trials are always the same ones, and
 * exactly across batches, so that no result depends on threads or shards.
 */
@SuppressWarnings("EnumOrdinal") // A tally holds only within one release.
public final class Counter {
    /** The share of simulated trials that can fail to be analysed without a warning. */
    private static final double FEW_FAILURES = 0.01;

    private static final int MEASURES = Simulation.Measure.values().length;
    private static final int MEASURES_AT = NotAnalysable.Obstacle.values().length;

    /** The failures by their reason, and then the trials that have each measure. */
    private final long[] counts = new long[MEASURES_AT + MEASURES];

    private final double[] batch = new double[2 * MEASURES];
    private final BigDecimal[] sums = new BigDecimal[2 * MEASURES];
    private final List<Simulation.TrialRow> rows = new ArrayList<>();
    private final SizeCounts sizes = new SizeCounts();
    private final OperatingCharacteristics chances;

    Counter(TrialPlan plan, int looks) {
        chances = OperatingCharacteristics.counted(plan, looks, Map.of(), place -> 0);
        Arrays.fill(sums, BigDecimal.ZERO);
    }

    /** Reads a tally back. */
    Counter(TrialPlan plan, int looks, Tally tally) {
        Require.that(
                tally.counts().size()
                                == new Counter(plan, looks).tally().counts().size()
                        && tally.sums().size() == sums.length,
                "tallies",
                "These tallies come from another release.");
        Arrays.setAll(counts, tally.counts()::get);
        Arrays.setAll(sizes.counts, place -> tally.counts().get(counts.length + place));
        Arrays.setAll(sums, tally.sums()::get);
        chances = OperatingCharacteristics.counted(plan, looks, tally.bySet(), place ->
                (double) tally.counts().get(counts.length + sizes.counts.length + place));
    }

    public Counter plus(Counter other) {
        return new Counter(chances.plan(), chances.looks(), tally().plus(other.tally()));
    }

    public OperatingCharacteristics chances() {
        return chances;
    }

    List<Simulation.TrialRow> rows() {
        return rows;
    }

    /** Counts any test that a trial could not compute, and any allocation that it changed to. */
    void end(@Nullable NotAnalysable failure, @Nullable Allocation allocation) {
        if (failure != null) {
            counts[failure.obstacle().ordinal()]++;
        }
        if (allocation != null) {
            measure(Simulation.Measure.P_UNGUIDED, allocation.unguided());
            measure(Simulation.Measure.P_TREATED, allocation.positivesTreated());
        }
    }

    /** Counts the decision on a trial's size, and whether it made the claim that the rule serves. Its measures come afterwards. */
    void resized(Resize.Decision decision, boolean claimed) {
        sizes.add(decision, claimed);
    }

    /** {@code n} is the planned size. There are none without a rule. */
    public List<SizeChance> sizes(int n) {
        return sizes.rows(n, chances.trials());
    }

    void measure(Simulation.Measure measure, double value) {
        sizes.measure(measure, value);
        counts[MEASURES_AT + measure.ordinal()]++;
        batch[2 * measure.ordinal()] += value;
        batch[2 * measure.ordinal() + 1] += value * value;
    }

    void endBatch() {
        for (int i = 0; i < batch.length; i++) {
            sums[i] = batch[i] == 0 ? sums[i] : sums[i].add(new BigDecimal(batch[i]));
            batch[i] = 0;
        }
    }

    Tally tally() {
        LongStream all = LongStream.concat(
                LongStream.concat(Arrays.stream(counts), Arrays.stream(sizes.counts)), chances.counts());
        return new Tally(chances.trials(), all.boxed().toList(), chances.countsBySet(), List.of(sums), rows);
    }

    /** {@code n} is the size that the rows are of. */
    public List<Simulation.Failure> failures(int n) {
        return Stream.of(NotAnalysable.Obstacle.values())
                .map(obstacle -> new Simulation.Failure(n, obstacle.reason(), counts[obstacle.ordinal()]))
                .filter(failure -> failure.trials() > 0)
                .toList();
    }

    public void warnOfFailures(Narrative narrative) {
        double failed = Arrays.stream(counts, 0, MEASURES_AT).sum() / (double) chances.trials();
        if (failed > FEW_FAILURES) {
            narrative.warn(new PlanWarning.ShareNotAnalysed(
                    failed,
                    Collections.max(failures(0), Comparator.comparingLong(Simulation.Failure::trials))
                            .reason()));
        }
    }

    public @Nullable Double mean(Simulation.Measure measure) {
        Simulation.Average average = average(0, measure);
        return average == null ? null : average.mean();
    }

    /** Null if no trial had the measure, or if only their claims were counted. */
    public Simulation.@Nullable Average average(int n, Simulation.Measure measure) {
        long count = counts[MEASURES_AT + measure.ordinal()];
        if (count == 0) {
            return null;
        }
        BigDecimal sum = sums[2 * measure.ordinal()];
        BigDecimal size = BigDecimal.valueOf(count);
        double spread = sums[2 * measure.ordinal() + 1]
                .multiply(size)
                .subtract(sum.pow(2))
                .doubleValue();
        double stdError = Math.sqrt(Math.max(0, spread) / (double) Math.max(1, count - 1)) / (double) count;
        return new Simulation.Average(
                n, measure, sum.divide(size, MathContext.DECIMAL128).doubleValue(), stdError, count);
    }
}
