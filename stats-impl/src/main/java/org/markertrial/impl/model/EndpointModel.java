package org.markertrial.impl.model;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.scenario.Endpoint;

/** One outcome's distribution by true marker and arm. The marker is a band's index, or a percentile. */
public sealed interface EndpointModel permits BandedEndpoint, ContinuousEndpoint {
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

    /** The same, if the treatment did nothing in some of so many bands. */
    EndpointModel withoutEffect(int bands, Cells unaffected);
}
