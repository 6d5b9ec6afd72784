package org.markertrial.impl.endpoint.survival;

import java.util.function.DoubleSupplier;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.text.Narrative;

/**
 * The tests of a Cox model's first term against a log hazard ratio, with any other terms at their estimates given it.
 *
 * @param score with {@code information}, those of the first term there, allowing for the others
 * @param chiSquare computes the likelihood-ratio statistic, which a score test can do without
 */
record CoxContrast(Model model, double nullValue, double score, double information, DoubleSupplier chiSquare)
        implements Contrast {
    /** A model that compares two arms. */
    interface Model {
        /** The log hazard ratio, which may be infinite. */
        double value();

        Estimate estimate(double tail);

        CoxContrast against(double nullValue);
    }

    @Override
    public double z() {
        return -score / Math.sqrt(information);
    }

    @Override
    public double signedRoot() {
        return Math.copySign(Math.sqrt(Math.max(0, chiSquare.getAsDouble())), nullValue - value());
    }

    @Override
    public Contrast against(double other) {
        return model.against(other);
    }

    @Override
    public double value() {
        return model.value();
    }

    @Override
    public Estimate estimate(double tail) {
        return model.estimate(tail);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(name + ": Cox score under the null hypothesis, its variance", score, information);
    }
}
