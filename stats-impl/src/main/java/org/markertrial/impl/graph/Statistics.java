package org.markertrial.impl.graph;

import java.util.Arrays;

/** One trial's z statistics, positive for benefit: each hypothesis's and each band's, at each analysis. NaN stands for none. */
public final class Statistics {
    private final int hypotheses;
    private final int bands;
    private final int width;
    private final double[] values;

    /** A view of values that something else keeps, of {@link #size}. */
    public Statistics(Family family, double[] values) {
        hypotheses = family.size();
        bands = family.bands().size();
        width = hypotheses + family.endpoints().size() * bands;
        this.values = values;
    }

    public static int size(Family family) {
        return (family.size() + family.endpoints().size() * family.bands().size()) * family.analyses();
    }

    public static Statistics none(Family family) {
        double[] values = new double[size(family)];
        Arrays.fill(values, Double.NaN);
        return new Statistics(family, values);
    }

    public double z(int hypothesis, int analysis) {
        return values[analysis * width + hypothesis];
    }

    public void set(int hypothesis, int analysis, double z) {
        values[analysis * width + hypothesis] = z;
    }

    public double bandZ(int endpoint, int band, int analysis) {
        return z(hypotheses + endpoint * bands + band, analysis);
    }

    public void setBand(int endpoint, int band, int analysis, double z) {
        set(hypotheses + endpoint * bands + band, analysis, z);
    }
}
