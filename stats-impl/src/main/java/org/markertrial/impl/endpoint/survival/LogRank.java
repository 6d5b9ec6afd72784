package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/**
 * The stratified log-rank test of one set of cells against another.
 *
 * @param excess observed minus expected events in the first set
 */
record LogRank(double excess, double variance) {
    private static final int BANDS = Band.MOST + 1;

    /** Compares the cells {@code first} with the rest of {@code cells}. */
    static LogRank of(SurvivalSample sample, Cells cells, Cells first) {
        int observed = 0;
        double expected = 0;
        double variance = 0;
        Cells firsts = cells.and(first);
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            int atRisk = 0;
            int firstAtRisk = 0;
            int events = 0;
            // Arithmetic stands in for tests of the cell and the event, which a processor cannot predict.
            while (walk.nextPatient()) {
                int i = walk.position();
                int counted = cells.flag(sample.cell[i]);
                int isFirst = firsts.flag(sample.cell[i]);
                atRisk += counted;
                firstAtRisk += isFirst;
                events += counted & sample.event[i];
                observed += isFirst & sample.event[i];
                if (walk.riskSetComplete()) {
                    double share = firstAtRisk / (double) Math.max(atRisk, 1);
                    double due = events * share;
                    expected += due;
                    variance += events > 1 ? due * (1 - share) * (atRisk - events) / (atRisk - 1) : due * (1 - share);
                    events = 0;
                }
            }
        }
        return new LogRank(observed - expected, variance);
    }

    /**
     * What {@link #of} gives for treated against control in each band, by the band's index, from one pass for them all.
     * No event may be tied with another time, and a simulated one next to never is.
     */
    static IntFunction<LogRank> ofEachBand(SurvivalSample sample) {
        // Each array has two places for a band: for its control and treated cells, or its expectation and variance.
        double[] atRisk = new double[2 * BANDS];
        int[] events = new int[2 * BANDS];
        double[] moments = new double[2 * BANDS];
        for (int stratum = 0; stratum < sample.strata(); stratum++) {
            Arrays.fill(atRisk, 0);
            for (int i = sample.starts[stratum + 1] - 1, start = sample.starts[stratum]; i >= start; i--) {
                int cell = sample.cell[i] & (2 * BANDS - 1);
                int band = cell & (2 * BANDS - 2);
                int event = sample.event[i];
                atRisk[cell]++;
                events[cell] += event;
                double share = atRisk[band + 1] / (atRisk[band] + atRisk[band + 1]);
                double due = Double.longBitsToDouble(Double.doubleToRawLongBits(share) & -event);
                moments[band] += due;
                moments[band + 1] += due * (1 - share);
            }
        }
        return band -> new LogRank(events[2 * band + 1] - moments[2 * band], moments[2 * band + 1]);
    }

    LogRank plus(LogRank other) {
        return new LogRank(excess + other.excess, variance + other.variance);
    }
}
