package org.markertrial.impl.endpoint;

import org.markertrial.impl.text.Narrative;

/**
 * An estimate over its standard error.
 *
 * @param nullValue the value that is tested
 * @param sign 1 if a larger estimate means a higher outcome; -1 for a log hazard ratio
 */
public record WaldContrast(double value, double stdError, double nullValue, int sign) implements Contrast {
    @Override
    public double z() {
        if (!(stdError > 0)) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return sign * (value - nullValue) / stdError;
    }

    @Override
    public Contrast against(double other) {
        return new WaldContrast(value, stdError, other, sign);
    }

    @Override
    public double information() {
        return 1 / (stdError * stdError);
    }

    @Override
    public Estimate estimate(double tail) {
        return Estimate.wald(value, stdError, tail);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(name + ": estimate, standard error, null value", value, stdError, nullValue);
    }
}
