package org.markertrial.impl.endpoint.survival;

import org.markertrial.impl.model.Cells;

/**
 * The walk along the Kaplan-Meier curve of some cells of an unstratified sample, one distinct time after another. Like
 * {@link RiskSetWalk}, it is a cursor so that the compiler can fuse it with its caller's sums.
 */
final class CurveWalk {
    private final SurvivalSample sample;
    private final Cells cells;
    private int position = -1;
    private int atRisk;
    private int leaving;
    private int events;
    private double survival = 1;

    CurveWalk(SurvivalSample sample, Cells cells) {
        this.sample = sample;
        this.cells = cells;
        atRisk = sample.patients(cells);
    }

    /** Moves to the next time at which someone leaves; false after the last. */
    boolean next() {
        if (last()) {
            return false;
        }
        atRisk -= leaving;
        leaving = 0;
        events = 0;
        do {
            int counted = cells.flag(sample.cell[++position]);
            leaving += counted;
            events += counted & sample.event[position];
        } while (leaving == 0 || (!last() && sample.time[position + 1] == sample.time[position]));
        survival *= (atRisk - events) / (double) atRisk;
        return true;
    }

    /** Whether nobody is left after this time. */
    boolean last() {
        return leaving == atRisk;
    }

    double time() {
        return sample.time[position];
    }

    int atRisk() {
        return atRisk;
    }

    int events() {
        return events;
    }

    /** The curve's height just after this time. */
    double survival() {
        return survival;
    }

    /** What this time adds to Greenwood's sum. */
    double greenwoodTerm() {
        return events == atRisk ? 0 : events / ((double) atRisk * (atRisk - events));
    }
}
