package org.markertrial.impl.simulate;

import java.util.ArrayList;
import java.util.List;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.SizeChance;
import org.markertrial.impl.numerics.MonteCarlo;

/** Adds up simulated trials by the decision on their size. */
@SuppressWarnings("EnumOrdinal") // A tally holds only within one release.
final class SizeCounts {
    private static final int TRIALS = 0;
    private static final int CLAIMS = 1;
    private static final int PATIENTS = 2;
    private static final int EVENTS = 3;
    private static final int WIDTH = 4;

    final long[] counts = new long[WIDTH * Resize.Decision.values().length];

    /** Where the latest trial is counted; -1 in a plan that has no rule. */
    private int latest = -1;

    void add(Resize.Decision decision, boolean claimed) {
        latest = WIDTH * decision.ordinal();
        counts[latest + TRIALS]++;
        counts[latest + CLAIMS] += claimed ? 1 : 0;
    }

    /** Notes a measure of the latest trial. */
    void measure(Simulation.Measure measure, double value) {
        if (latest >= 0 && (measure == Simulation.Measure.PATIENTS || measure == Simulation.Measure.EVENTS)) {
            counts[latest + (measure == Simulation.Measure.PATIENTS ? PATIENTS : EVENTS)] += Math.round(value);
        }
    }

    /** A row for each decision that any of so many trials of n planned patients made. */
    List<SizeChance> rows(int n, long trials) {
        List<SizeChance> rows = new ArrayList<>();
        for (Resize.Decision decision : Resize.Decision.values()) {
            int at = WIDTH * decision.ordinal();
            double own = (double) counts[at + TRIALS];
            if (own > 0) {
                rows.add(new SizeChance(
                        n,
                        decision,
                        own / trials,
                        MonteCarlo.stdError(own / trials, trials),
                        counts[at + PATIENTS] / own,
                        counts[at + EVENTS] == 0 ? null : counts[at + EVENTS] / own,
                        counts[at + CLAIMS] / own));
            }
        }
        return rows;
    }
}
