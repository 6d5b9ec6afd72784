package org.markertrial.impl.rule;

import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;

/**
 * One test's boundaries at one look.
 *
 * @param inefficacy as the plan gives it, on its {@code scale}; minus infinity if there is none
 * @param complete whether the test has all its information, and so ends when it is next made
 */
public record LookBounds(double efficacy, double inefficacy, Monitoring.Scale scale, boolean complete) {
    /** That of a test which has no later look. */
    public static LookBounds last(double efficacy) {
        return new LookBounds(efficacy, Double.NEGATIVE_INFINITY, Monitoring.Scale.Z, true);
    }

    /** That of an interim look with no inefficacy boundary. */
    public static LookBounds efficacyOnly(double efficacy) {
        return new LookBounds(efficacy, Double.NEGATIVE_INFINITY, Monitoring.Scale.Z, false);
    }

    public boolean advises() {
        return inefficacy > Double.NEGATIVE_INFINITY;
    }

    /** Whether patients' data lie at or below the inefficacy boundary. A test that cannot be computed does not. */
    public boolean futile(EffectTest test, AnalysisData data) {
        try {
            if (!test.testable(data)) {
                return false;
            }
            NullHypothesis margin = test.margin(data::patients);
            Contrast contrast = test.contrast(data);
            return scale == Monitoring.Scale.Z
                    ? margin.sign() * contrast.z() <= inefficacy
                    : margin.favourable() * contrast.value()
                            <= margin.favourable() * EffectScale.valueOfBound(inefficacy, margin);
        } catch (NotAnalysable tooFew) {
            return false;
        }
    }
}
