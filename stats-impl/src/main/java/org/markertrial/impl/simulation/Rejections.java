package org.markertrial.impl.simulation;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.markertrial.api.Limits;
import org.markertrial.impl.pipeline.TrialRecord;

/** Counts which of a design's named hypotheses were rejected together, and at which look each fell. */
public final class Rejections {
    private final int named;

    /** By the set that was rejected; then by hypothesis and look; then by the look at which the trial ended. */
    private final long[] counts;

    public Rejections(int named) {
        this.named = named;
        counts = new long[named == 0 ? 0 : (1 << named) + (named + 1) * Limits.LOOKS];
    }

    long[] counts() {
        return counts;
    }

    private int place(int hypothesis, int look) {
        return (1 << named) + hypothesis * Limits.LOOKS + look;
    }

    public void add(TrialRecord record) {
        if (named == 0) {
            return;
        }
        int last = record.lastLook();
        counts[record.rejectedBy(last)]++;
        counts[place(named, last)]++;
        for (int look = 0; look <= last; look++) {
            for (int fell = record.rejectedBy(look) & ~record.rejectedBy(look - 1); fell != 0; fell &= fell - 1) {
                counts[place(Integer.numberOfTrailingZeros(fell), look)]++;
            }
        }
    }

    public long trials() {
        return count(set -> true);
    }

    private long count(IntPredicate event) {
        return IntStream.range(0, 1 << named)
                .filter(event)
                .mapToLong(set -> counts[set])
                .sum();
    }

    /** The share of the trials whose set of rejections, as a mask, is an event. */
    public double share(IntPredicate event) {
        return count(event) / (double) trials();
    }

    public double rejected(int hypothesis) {
        return share(set -> (set >> hypothesis & 1) == 1);
    }

    /** The share in which a hypothesis fell at a look, counted from 0. */
    public double fellAt(int hypothesis, int look) {
        return counts[place(hypothesis, look)] / (double) trials();
    }

    public double endedAt(int look) {
        return fellAt(named, look);
    }
}
