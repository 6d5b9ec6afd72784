package org.markertrial.impl.simulation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.Tally;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.NotAnalysable;

/**
 * Adds up simulated trials. Measures are summed in doubles within a batch, whose trials are always the same ones, and
 * exactly across batches, so that no result depends on threads or shards.
 */
@SuppressWarnings("EnumOrdinal") // A tally holds only within one release.
final class Counter {

    private static final int REASONS = Simulation.Reason.values().length;
    private static final int MEASURES = Simulation.Measure.values().length;
    private static final int FAILURES_AT = Integer.SIZE;
    private static final int STOPS_AT = FAILURES_AT + NotAnalysable.Obstacle.values().length;
    private static final int SELECTIONS_AT = STOPS_AT + Limits.LOOKS * REASONS;
    private static final int MEASURES_AT = SELECTIONS_AT + Selection.values().length;

    private final long[] counts = new long[MEASURES_AT + MEASURES];
    private final double[] batch = new double[2 * MEASURES];
    private final BigDecimal[] sums = new BigDecimal[2 * MEASURES];
    private final List<Simulation.TrialRow> rows = new ArrayList<>();
    private final Rejections rejections;
    private long trials;

    /** For a design with so many named hypotheses. */
    Counter(int named) {
        rejections = new Rejections(named);
        Arrays.fill(sums, BigDecimal.ZERO);
    }

    /** Reads a tally back. */
    Counter(Tally tally, int named) {
        this(named);
        Require.that(
                tally.counts().size() == counts.length + rejections.counts().length
                        && tally.sums().size() == sums.length,
                "tallies",
                "These tallies come from another release.");
        Arrays.setAll(counts, tally.counts()::get);
        Arrays.setAll(rejections.counts(), i -> tally.counts().get(counts.length + i));
        Arrays.setAll(sums, tally.sums()::get);
        trials = tally.trials();
    }

    /** {@code index} is the trial's number, from 0. */
    void add(long index, TrialRecord record) {
        trials++;
        PerTrialRows.add(index, record, rows);
        rejections.add(record);
        for (int rest = record.claims(); rest != 0; rest &= rest - 1) {
            counts[Integer.numberOfTrailingZeros(rest)]++;
        }
        if (record.failure().isPresent()) {
            counts[FAILURES_AT + record.failure().get().ordinal()]++;
        }
        for (int i = 0; i < record.stops().size(); i++) {
            TrialRecord.Stop stop = record.stops().get(i);
            counts[STOPS_AT + stop.look() * REASONS + stop.reason().ordinal()]++;
        }
        if (record.selection().isPresent()) {
            counts[SELECTIONS_AT + record.selection().get().ordinal()]++;
        }
        if (record.reallocation().isPresent()) {
            Allocation allocation = record.reallocation().get();
            measure(Simulation.Measure.P_UNGUIDED, allocation.unguided());
            measure(Simulation.Measure.P_TREATED, allocation.positivesTreated());
        }
    }

    void measure(Simulation.Measure measure, double value) {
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
        return new Tally(
                trials,
                LongStream.concat(Arrays.stream(counts), Arrays.stream(rejections.counts()))
                        .boxed()
                        .toList(),
                List.of(sums),
                rows);
    }

    Rejections rejections() {
        return rejections;
    }

    long made(Claim claim) {
        return marked(Claims.bit(claim));
    }

    /** The trials with one of the marks of {@link Claims}. */
    long marked(int mark) {
        return counts[Integer.numberOfTrailingZeros(mark)];
    }

    /** The share of the trials that made each claim and each selection. */
    ClaimProbabilities chances(Pipeline pipeline) {
        Map<Selection, Double> selections = new EnumMap<>(Selection.class);
        if (pipeline.staging() != null) {
            Stream.of(Selection.values())
                    .forEach(each -> selections.put(each, counts[SELECTIONS_AT + each.ordinal()] / (double) trials));
        }
        return new ClaimProbabilities(
                pipeline.claims().stream()
                        .collect(Collectors.toMap(claim -> claim, claim -> made(claim) / (double) trials)),
                marked(Claims.OWN_TEST) / (double) trials,
                selections);
    }

    long failures(NotAnalysable.Obstacle obstacle) {
        return counts[FAILURES_AT + obstacle.ordinal()];
    }

    long stops(int look, Simulation.Reason reason) {
        return counts[STOPS_AT + look * REASONS + reason.ordinal()];
    }

    /** Null if no trial had the measure. */
    Simulation.@Nullable Average average(int n, Simulation.Measure measure) {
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
