package org.markertrial.impl.model;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.scenario.Endpoint;

/** One outcome's distribution by true marker and arm. The marker is a band's index, or a percentile. */
public sealed interface EndpointModel permits BandedEndpoint, ArmedEndpoint, ContinuousEndpoint {
    String name();

    Endpoint kind();

    AnalysisOptions.Benefit benefit();

    /** The endpoint whose event this one follows in an illness-death model, or else its own name. */
    default String origin() {
        return name();
    }

    default boolean follows() {
        return !origin().equals(name());
    }

    /** The outcome in control and one experimental arm, counted from 1. For control alone, 0 serves. */
    default EndpointModel in(int arm) {
        return this;
    }

    /** The time from entry until a response or a measurement is known. */
    double delay();

    /** The response rate, or the mean. */
    double mean(double marker, boolean treated);

    /** The standard deviation of a normal outcome. */
    double sd();

    Hazard hazard(double marker, boolean treated);

    /** The times since entry at which a hazard changes. */
    default List<Double> hazardBreaks() {
        return List.of();
    }

    /** Whether each band's hazard ratio is constant, if it has one. */
    default boolean proportional() {
        return true;
    }

    /** The same under a null hypothesis. */
    EndpointModel withEffect(NullEffect effect);
}
