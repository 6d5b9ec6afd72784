package org.markertrial.api.scenario;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;

/**
 * A normal outcome with a continuous marker.
 *
 * @param effect the mean difference above the cut-off or, for a linear shape, at the top of the scale
 * @param control the control mean in the middle of the scale
 * @param markerSlope the mean at the top of the scale less that at the bottom, in both arms
 */
public record NormalThresholdScenario(
        double cutoff,
        double effect,
        double sd,
        double control,
        ThresholdScenario.Shape shape,
        double markerSlope,
        List<PrognosticFactor> factors,
        AnalysisOptions.Benefit benefit)
        implements ContinuousScenario {
    public NormalThresholdScenario {
        factors = PrognosticFactor.checked(factors, Endpoint.NORMAL);
        ThresholdScenario.requireCutoff(cutoff);
        Require.finite("effect", effect);
        Require.positive("sd", sd);
        Require.finite("control", control);
        Require.finite("marker_slope", markerSlope);
    }

    public static NormalThresholdScenario of(double cutoff, double effect, double sd) {
        return new NormalThresholdScenario(
                cutoff, effect, sd, 0, ThresholdScenario.Shape.STEP, 0, List.of(), AnalysisOptions.Benefit.HIGHER);
    }

    /** The mean of a patient at a percentile of the marker. */
    public double mean(double marker, boolean treated) {
        return control + markerSlope * (marker - 0.5) + (treated ? effect * effectShare(marker) : 0);
    }

    @Override
    public NormalThresholdScenario withoutEffect() {
        return withEffect(0);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.NORMAL;
    }

    public NormalThresholdScenario withEffect(double value) {
        return new NormalThresholdScenario(cutoff, value, sd, control, shape, markerSlope, factors, benefit);
    }

    public NormalThresholdScenario withShape(ThresholdScenario.Shape value) {
        return new NormalThresholdScenario(cutoff, effect, sd, control, value, markerSlope, factors, benefit);
    }

    public NormalThresholdScenario withMarkerSlope(double value) {
        return new NormalThresholdScenario(cutoff, effect, sd, control, shape, value, factors, benefit);
    }

    public NormalThresholdScenario withFactors(List<PrognosticFactor> value) {
        return new NormalThresholdScenario(cutoff, effect, sd, control, shape, markerSlope, value, benefit);
    }

    public NormalThresholdScenario withBenefit(AnalysisOptions.Benefit value) {
        return new NormalThresholdScenario(cutoff, effect, sd, control, shape, markerSlope, factors, value);
    }
}
