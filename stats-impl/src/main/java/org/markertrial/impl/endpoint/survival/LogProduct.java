package org.markertrial.impl.endpoint.survival;

/** A sum of logarithms that takes one logarithm for many factors, each of which must lie within 1e±100. */
public final class LogProduct {
    private double product = 1;
    private double log;

    public void times(double factor) {
        product *= factor;
        if (product > 1e200 || product < 1e-200) {
            log += Math.log(product);
            product = 1;
        }
    }

    public double log() {
        return log + Math.log(product);
    }
}
