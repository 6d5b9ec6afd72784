package org.markertrial.api.scenario;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.internal.Require;

/**
 * A response with a continuous marker. The rates are those of the middle of the marker's scale.
 *
 * @param treated the treated rate above the cut-off or, for a linear shape on the log odds, at the top of the scale
 * @param prognosticRatio the odds at the top of the scale over those at the bottom, in both arms
 * @param delay the time from a patient's entry until the outcome is known
 */
@RecordBuilder
public record BinaryThresholdScenario(
        double cutoff,
        double control,
        double treated,
        ThresholdScenario.Shape shape,
        double prognosticRatio,
        List<PrognosticFactor> factors,
        Benefit benefit,
        Timeline timeline,
        double delay)
        implements ContinuousScenario, BinaryThresholdScenarioBuilder.With {
    public BinaryThresholdScenario {
        timeline.requireResponse(delay);
        factors = PrognosticFactor.checked(factors, Endpoint.BINARY);
        ThresholdScenario.requireCutoff(cutoff);
        Require.share("control", control);
        Require.share("treated", treated);
        Require.positive("prognostic_ratio", prognosticRatio);
    }

    public static BinaryThresholdScenario of(double cutoff, double control, double treated) {
        return new BinaryThresholdScenario(
                cutoff,
                control,
                treated,
                ThresholdScenario.Shape.STEP,
                1,
                List.of(),
                Benefit.HIGHER,
                Timeline.COMPLETE,
                0);
    }

    /** The response rate of a patient at a percentile of the marker. */
    public double rate(double marker, boolean onTreatment) {
        double odds = control / (1 - control);
        double ratio = StrictMath.pow(treated / (1 - treated) / odds, onTreatment ? effectShare(marker) : 0);
        odds *= prognosticRatio == 1 ? ratio : ratio * StrictMath.pow(prognosticRatio, marker - 0.5);
        return odds / (1 + odds);
    }

    @Override
    public BinaryThresholdScenario withoutEffect() {
        return withTreated(control);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.BINARY;
    }
}
