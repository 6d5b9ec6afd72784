package org.markertrial.api.scenario;

import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/**
 * How well the marker is measured. Treatment follows the result; the outcome follows the true status.
 *
 * @param unavailable the share of patients with no result, missing completely at random
 */
public record Assay(double sensitivity, double specificity, double unavailable) {
    public static final Assay PERFECT = new Assay(1, 1, 0);

    public Assay {
        checkAccuracy(sensitivity, specificity);
        Require.belowOne("unavailable", unavailable);
    }

    /** Checks that an assay with these error rates is better than chance. */
    public static void checkAccuracy(double sensitivity, double specificity) {
        Require.probability("sensitivity", sensitivity);
        Require.probability("specificity", specificity);
        Require.that(
                sensitivity + specificity > 1,
                "sensitivity",
                "`sensitivity` (" + Words.exact(sensitivity) + ") and `specificity` (" + Words.exact(specificity)
                        + ") must add up to more than 1, or the assay is no better than chance.");
    }
}
