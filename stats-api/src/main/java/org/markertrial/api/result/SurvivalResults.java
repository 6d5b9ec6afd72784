package org.markertrial.api.result;

import java.util.List;

/**
 * What patients' survival times add to an analysis.
 *
 * @param curves Kaplan-Meier curves by marker group and treatment
 * @param followUp the numbers at risk and the censoring of each curve
 * @param strategyCurves where two strategies are compared, each one's curve, with "guided" or "unguided" as its treatment
 * @param populations a graph's curves in each population that it tests
 * @param proportionalHazards with {@code restrictedMeans}, a row for each hazard ratio that compares two arms
 * @param coefficients the Cox model behind an interaction, on the log scale
 */
public record SurvivalResults(
        List<Analysis.CurvePoint> curves,
        List<FollowUp> followUp,
        List<Analysis.CurvePoint> strategyCurves,
        List<PopulationCurve> populations,
        List<Analysis.HazardCheck> proportionalHazards,
        List<Analysis.RestrictedMean> restrictedMeans,
        List<Analysis.Coefficient> coefficients) {
    public static final SurvivalResults NONE =
            new SurvivalResults(List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

    /**
     * One arm's curve in a population.
     *
     * @param bands those that it pools, each by the name of its own curves
     */
    public record PopulationCurve(List<String> bands, List<Analysis.CurvePoint> points, FollowUp followUp) {
        public PopulationCurve {
            bands = List.copyOf(bands);
            points = List.copyOf(points);
        }
    }

    public SurvivalResults {
        curves = List.copyOf(curves);
        followUp = List.copyOf(followUp);
        strategyCurves = List.copyOf(strategyCurves);
        populations = List.copyOf(populations);
        proportionalHazards = List.copyOf(proportionalHazards);
        restrictedMeans = List.copyOf(restrictedMeans);
        coefficients = List.copyOf(coefficients);
    }
}
