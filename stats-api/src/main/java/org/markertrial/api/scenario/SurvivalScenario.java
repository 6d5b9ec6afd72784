package org.markertrial.api.scenario;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.internal.Require;

/**
 * Exponential or piecewise-exponential times to an event.
 *
 * @param hazardRatio treated over control, by marker group and period
 * @param controlMedian the control arm's median, if its hazard is constant; else give {@code controlHazard}
 * @param hazardBreaks the times since entry at which one period ends and the next begins
 */
@RecordBuilder
public record SurvivalScenario(
        double prevalence,
        SeriesByMarker hazardRatio,
        @Nullable ByMarker controlMedian,
        @Nullable SeriesByMarker controlHazard,
        List<Double> hazardBreaks,
        Timeline timeline,
        Assay assay,
        List<PrognosticFactor> factors,
        Benefit benefit)
        implements MarkerScenario, SurvivalScenarioBuilder.With {
    static final double LOG_TWO = StrictMath.log(2);

    public SurvivalScenario {
        factors = PrognosticFactor.checked(factors, Endpoint.SURVIVAL);
        Require.share("prevalence", prevalence);
        hazardBreaks = Require.breaks("hazard_breaks", hazardBreaks);
        String period = "period that `hazard_breaks` makes";
        hazardRatio.check("hazard_ratio", hazardBreaks.size() + 1, period, Require::positive);
        requireOneBaseline(controlMedian, controlHazard);
        if (controlMedian != null) {
            controlMedian.check("control_median", Require::positive);
        }
        if (controlHazard != null) {
            controlHazard.check("control_hazard", hazardBreaks.size() + 1, period, Require::rate);
            Require.someRate("control_hazard", controlHazard.positive());
            Require.someRate("control_hazard", controlHazard.negative());
        }
    }

    static void requireOneBaseline(@Nullable Object median, @Nullable Object hazard) {
        Require.that(
                (median == null) != (hazard == null),
                "control_median",
                "Give exactly one of `control_median` and `control_hazard`.");
    }

    public static SurvivalScenario ofMedian(double prevalence, ByMarker hazardRatio, ByMarker controlMedian) {
        return of(prevalence, hazardRatio, controlMedian, null);
    }

    public static SurvivalScenario ofHazard(double prevalence, ByMarker hazardRatio, ByMarker controlHazard) {
        return of(prevalence, hazardRatio, null, constant(controlHazard));
    }

    private static SurvivalScenario of(
            double prevalence, ByMarker ratio, @Nullable ByMarker median, @Nullable SeriesByMarker hazard) {
        return new SurvivalScenario(
                prevalence,
                constant(ratio),
                median,
                hazard,
                List.of(),
                Timeline.COMPLETE,
                Assay.PERFECT,
                List.of(),
                Benefit.HIGHER);
    }

    private static SeriesByMarker constant(ByMarker values) {
        return SeriesByMarker.of(values.positive(), values.negative());
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.SURVIVAL;
    }
}
