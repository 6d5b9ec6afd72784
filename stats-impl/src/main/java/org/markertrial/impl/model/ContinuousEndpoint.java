package org.markertrial.impl.model;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.BinaryThresholdScenario;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.NormalThresholdScenario;
import org.markertrial.api.scenario.ThresholdScenario;

/** An outcome whose treatment effect begins at a percentile of a continuous marker. */
public record ContinuousEndpoint(ContinuousScenario given) implements EndpointModel {
    @Override
    public String name() {
        return Words.label(kind());
    }

    @Override
    public Endpoint kind() {
        return given.endpoint();
    }

    @Override
    public AnalysisOptions.Benefit benefit() {
        return given.benefit();
    }

    @Override
    public double mean(double marker, boolean treated) {
        return given instanceof BinaryThresholdScenario binary
                ? binary.rate(marker, treated)
                : ((NormalThresholdScenario) given).mean(marker, treated);
    }

    @Override
    public double sd() {
        return ((NormalThresholdScenario) given).sd();
    }

    @Override
    public double delay() {
        return given instanceof BinaryThresholdScenario binary
                ? binary.delay()
                : given instanceof NormalThresholdScenario normal ? normal.delay() : 0;
    }

    /** The hazard, which is constant. */
    public double rate(double marker, boolean treated) {
        return ((ThresholdScenario) given).hazard(marker, treated);
    }

    @Override
    public Hazard hazard(double marker, boolean treated) {
        return new Piecewise(List.of(), period -> rate(marker, treated));
    }

    /** How much the treatment raises the outcome: a difference, or minus a log hazard ratio. */
    public double effect(double marker) {
        return kind() == Endpoint.SURVIVAL
                ? -StrictMath.log(rate(marker, true) / rate(marker, false))
                : mean(marker, true) - mean(marker, false);
    }

    @Override
    public EndpointModel withEffect(NullEffect effect) {
        return new ContinuousEndpoint(given.withoutEffect());
    }
}
