package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.internal.Require;

/**
 * Where the worst case is sought.
 *
 * @param prevalence the range of the positives' share of the information
 * @param unavailable the share of patients without a marker, for designs that include them
 * @param alphaPositive values to try in place of the design's own, for a curve
 */
@RecordBuilder
public record WorstCaseOptions(Bounds prevalence, double unavailable, List<Double> alphaPositive)
        implements WorstCaseOptionsBuilder.With {
    public WorstCaseOptions {
        prevalence.check("prevalence");
        Require.belowOne("unavailable", unavailable);
        Require.between("alpha_positive", alphaPositive.size(), 0, Limits.POINTS);
        alphaPositive = List.copyOf(alphaPositive);
    }

    public static WorstCaseOptions defaults() {
        return new WorstCaseOptions(Bounds.ALL, 0, List.of());
    }
}
