package org.markertrial.impl.survival;

import org.markertrial.impl.trial.Cells;

/**
 * The stratified log-rank test of one set of cells against another.
 *
 * @param excess observed minus expected events in the first set
 */
record LogRank(double excess, double variance) {
    /** Compares the cells {@code first} with the rest of {@code cells}. */
    static LogRank of(SurvivalSample sample, int cells, int first) {
        double excess = 0;
        double variance = 0;
        for (int stratum = 0; stratum < sample.strata(); stratum++) {
            int start = sample.starts[stratum];
            int atRisk = 0;
            int firstAtRisk = 0;
            int events = 0;
            int firstEvents = 0;
            // Arithmetic stands in for tests of the cell and the event, which a processor cannot predict.
            for (int i = sample.starts[stratum + 1] - 1; i >= start; i--) {
                int counted = Cells.flag(cells, sample.cell[i]);
                int isFirst = Cells.flag(cells & first, sample.cell[i]);
                atRisk += counted;
                firstAtRisk += isFirst;
                events += counted & sample.event[i];
                firstEvents += isFirst & sample.event[i];
                if (sample.endsTie(i, start)) {
                    double share = firstAtRisk / (double) Math.max(atRisk, 1);
                    excess += firstEvents - events * share;
                    variance += events * share * (1 - share) * (atRisk - events) / Math.max(atRisk - 1, 1);
                    events = 0;
                    firstEvents = 0;
                }
            }
        }
        return new LogRank(excess, variance);
    }

    /** Positive when the first set has fewer events than expected. */
    double z() {
        return -excess / Math.sqrt(variance);
    }
}
