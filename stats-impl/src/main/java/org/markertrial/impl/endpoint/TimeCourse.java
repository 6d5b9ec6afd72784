package org.markertrial.impl.endpoint;

import java.util.Optional;
import java.util.OptionalDouble;

/** What stands behind a hazard ratio: how it changes over time, and the difference that it makes to mean survival. */
public interface TimeCourse {
    /** Each arm's mean survival up to a time, and the standard error of their difference. */
    record Means(double time, double first, double second, double stdError) {}

    /** The chi-square, on one degree of freedom, against proportional hazards; empty if the data cannot give one. */
    OptionalDouble proportionality();

    /** The latest time at which both arms still have a patient at risk. */
    double followUp();

    /** Empty if an arm's curve is not known as far as this time. */
    Optional<Means> restrictedMeans(double time);
}
