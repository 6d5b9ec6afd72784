package org.markertrial.api.scenario;

/** A scenario whose marker is continuous, on its percentile scale from 0 to 1. */
public sealed interface ContinuousScenario extends Scenario
        permits ThresholdScenario, BinaryThresholdScenario, NormalThresholdScenario {
    /** The percentile above which the treatment has an effect. */
    double cutoff();

    ThresholdScenario.Shape shape();

    /** The same patients, with no effect of the treatment. */
    ContinuousScenario withoutEffect();

    /** The share of the whole effect that a patient at a percentile of the marker gets. */
    default double effectShare(double marker) {
        return marker <= cutoff()
                ? 0
                : shape() == ThresholdScenario.Shape.STEP ? 1 : (marker - cutoff()) / (1 - cutoff());
    }
}
