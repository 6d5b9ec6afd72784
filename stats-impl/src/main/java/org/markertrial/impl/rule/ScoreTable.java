package org.markertrial.impl.rule;

import java.util.Arrays;

/** A history that is written down whole. */
public final class ScoreTable implements History {
    private final int width;
    private final double[] values;

    /** It starts with none of a plan's statistics. */
    public ScoreTable(TrialPlan plan, int looks) {
        width = plan.statistics().size();
        values = new double[width * looks];
        clear();
    }

    public void clear() {
        Arrays.fill(values, Double.NaN);
    }

    @Override
    public double z(int hypothesis, int look) {
        return values[look * width + hypothesis];
    }

    public void set(int hypothesis, int look, double z) {
        values[look * width + hypothesis] = z;
    }
}
