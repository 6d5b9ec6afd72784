package org.markertrial.impl.response;

import org.apache.commons.math3.distribution.TDistribution;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Narrative;

/** A t test. Its {@code z} is the normal deviate with the same p-value, so that every decision rule can use it. */
record StudentContrast(double value, double nullValue, double stdError, double freedom) implements Contrast {
    @Override
    public double statistic() {
        return (value - nullValue) / stdError;
    }

    private double above(double t) {
        return new TDistribution(null, freedom).cumulativeProbability(-t);
    }

    @Override
    public double z() {
        double t = statistic();
        double z = Normal.critical(above(Math.abs(t)));
        // Where the p-value underflows, the signed root of the likelihood ratio keeps z finite.
        return Math.copySign(Double.isFinite(z) ? z : Math.sqrt(freedom * Math.log1p(t * t / freedom)), t);
    }

    @Override
    public Contrast against(double other) {
        return new StudentContrast(value, other, stdError, freedom);
    }

    @Override
    public double information() {
        return 1 / (stdError * stdError);
    }

    @Override
    public Estimate estimate(double tail) {
        double half = stdError * Solve.firstReach(t -> tail - above(t), 2, Double.MAX_VALUE);
        return new Estimate(value, stdError, value - half, value + half);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(
                name + ": estimate, standard error, degrees of freedom, equivalent z", value, stdError, freedom, z());
    }
}
