package org.markertrial.api.scenario;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.internal.Require;

/**
 * A normal outcome with a continuous marker.
 *
 * @param effect the mean difference above the cut-off or, for a linear shape, at the top of the scale
 * @param control the control mean in the middle of the scale
 * @param markerSlope the mean at the top of the scale less that at the bottom, in both arms
 * @param delay the time from a patient's entry until the outcome is known
 */
@RecordBuilder
public record NormalThresholdScenario(
        double cutoff,
        double effect,
        double sd,
        double control,
        ThresholdScenario.Shape shape,
        double markerSlope,
        List<PrognosticFactor> factors,
        Benefit benefit,
        Timeline timeline,
        double delay)
        implements ContinuousScenario, NormalThresholdScenarioBuilder.With {
    public NormalThresholdScenario {
        timeline.requireResponse(delay);
        factors = PrognosticFactor.checked(factors, Endpoint.NORMAL);
        ThresholdScenario.requireCutoff(cutoff);
        Require.finite("effect", effect);
        Require.positive("sd", sd);
        Require.finite("control", control);
        Require.finite("marker_slope", markerSlope);
    }

    public static NormalThresholdScenario of(double cutoff, double effect, double sd) {
        return new NormalThresholdScenario(
                cutoff,
                effect,
                sd,
                0,
                ThresholdScenario.Shape.STEP,
                0,
                List.of(),
                Benefit.HIGHER,
                Timeline.COMPLETE,
                0);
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
}
