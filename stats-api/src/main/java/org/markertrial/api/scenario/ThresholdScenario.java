package org.markertrial.api.scenario;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.internal.Require;

/**
 * Exponential survival with a continuous marker, on its percentile scale from 0 to 1.
 *
 * @param cutoff the percentile above which patients benefit
 * @param hazardRatio the ratio above the cut-off or, for a linear shape, at the top of the scale
 * @param prognosticRatio the hazard at the top of the scale over that at the bottom, in both arms; the control median
 *     or hazard is then that of the middle of the scale
 */
@RecordBuilder
public record ThresholdScenario(
        double cutoff,
        double hazardRatio,
        Shape shape,
        @Nullable Double controlMedian,
        @Nullable Double controlHazard,
        double prognosticRatio,
        Timeline timeline,
        List<PrognosticFactor> factors,
        Benefit benefit)
        implements ContinuousScenario, ThresholdScenarioBuilder.With {
    /** The effect jumps at the cut-off, or changes linearly from it: a delayed linear effect if it is above 0. */
    public enum Shape {
        STEP,
        LINEAR
    }

    public ThresholdScenario {
        factors = PrognosticFactor.checked(factors, Endpoint.SURVIVAL);
        requireCutoff(cutoff);
        Require.positive("hazard_ratio", hazardRatio);
        Require.positive("prognostic_ratio", prognosticRatio);
        SurvivalScenario.requireOneBaseline(controlMedian, controlHazard);
        Require.ifGiven("control_median", controlMedian, Require::positive);
        Require.ifGiven("control_hazard", controlHazard, Require::positive);
    }

    static void requireCutoff(double cutoff) {
        Require.value(cutoff >= 0 && cutoff < 1, "cutoff", cutoff, "a percentile, at least 0 and below 1");
    }

    public static ThresholdScenario ofMedian(double cutoff, double hazardRatio, double controlMedian) {
        return new ThresholdScenario(
                cutoff, hazardRatio, Shape.STEP, controlMedian, null, 1, Timeline.COMPLETE, List.of(), Benefit.HIGHER);
    }

    public static ThresholdScenario ofHazard(double cutoff, double hazardRatio, double controlHazard) {
        return new ThresholdScenario(
                cutoff, hazardRatio, Shape.STEP, null, controlHazard, 1, Timeline.COMPLETE, List.of(), Benefit.HIGHER);
    }

    /** The hazard of a patient at a percentile of the marker. */
    public double hazard(double marker, boolean treated) {
        double hazard = controlHazard != null
                ? controlHazard
                : SurvivalScenario.LOG_TWO / Objects.requireNonNull(controlMedian);
        if (prognosticRatio != 1) {
            hazard *= StrictMath.pow(prognosticRatio, marker - 0.5);
        }
        if (!treated || marker <= cutoff) {
            return hazard;
        }
        return hazard * (shape == Shape.STEP ? hazardRatio : StrictMath.pow(hazardRatio, effectShare(marker)));
    }

    @Override
    public ThresholdScenario withoutEffect() {
        return withHazardRatio(1);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.SURVIVAL;
    }
}
