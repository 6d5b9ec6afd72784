package org.markertrial.impl.endpoint.survival;

/**
 * The walk over a sample's risk sets that every log-rank and Cox statistic makes. It takes each stratum's patients from
 * the latest time to the earliest, so that the risk set only grows. It is a cursor, not a callback, so that the compiler
 * can fuse it with each statistic's own sums.
 */
public final class RiskSetWalk {
    private final double[] time;
    private final int[] starts;
    private int stratum = -1;
    private int start;
    private int position;

    public RiskSetWalk(SurvivalSample sample) {
        time = sample.time;
        starts = sample.starts;
    }

    /** Moves to the next stratum, with nobody at risk; false after the last. */
    public boolean nextStratum() {
        if (++stratum == starts.length - 1) {
            return false;
        }
        start = starts[stratum];
        position = starts[stratum + 1];
        return true;
    }

    /** Moves to the next patient who joins the risk set; false after the stratum's last. */
    public boolean nextPatient() {
        return --position >= start;
    }

    /** That patient's position in the sample. */
    public int position() {
        return position;
    }

    /** Whether everyone with that patient's time has now joined, so that the events at this time can be counted. */
    public boolean riskSetComplete() {
        return position == start || time[position - 1] != time[position];
    }
}
