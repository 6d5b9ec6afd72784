package org.markertrial.impl.designs.enrichment;

import java.util.List;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.NormalData;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/**
 * One stage's statistics for positives and for all patients, positive for benefit. A test that cannot be computed has
 * minus infinity, which is a p-value of 1.
 *
 * @param correlation that of the two statistics, under the null hypothesis; NaN for a test that does not need it
 */
record StageScores(double positive, double overall, double correlation) {
    static final List<String> HYPOTHESES = List.of(Claims.POSITIVE, Claims.OVERALL);

    /** Its square is the positives' share of the variance of the overall score. */
    static double correlation(AnalysisData stage) {
        double positives = variance(stage, Band.POSITIVE);
        return positives == 0 ? 0 : Math.sqrt(positives / (positives + variance(stage, Band.NEGATIVE)));
    }

    /** That is in proportion to events. It is to patients only if the outcome varies alike in both groups. */
    private static double variance(AnalysisData stage, Band group) {
        double count = stage.information(group.cells());
        if (count == 0 || stage.inHazardRatios()) {
            return count;
        }
        if (stage instanceof BinaryData binary) {
            return count * binary.variance(group.cells());
        }
        try {
            stage.effect(group);
            return count * Math.pow(((NormalData) stage).pooledSd(group), 2);
        } catch (NotAnalysable addsNothing) {
            return 0;
        }
    }

    /** The comparison in positives, in negatives, or in all patients stratified by marker. */
    static Contrast contrast(AnalysisData data, String population) {
        return population.equals(Claims.OVERALL)
                ? data.common(Band.KNOWN)
                : data.effect(population.equals(Claims.POSITIVE) ? Band.POSITIVE : Band.NEGATIVE);
    }

    /** The same, ready for the default test. {@code sign} is -1 if a lower outcome is benefit. */
    static ArmComparison comparison(AnalysisData data, String population, int sign) {
        return ArmComparison.of(
                contrast(data, population),
                population.equals(Claims.OVERALL) ? Band.cellsOfEach(Band.KNOWN) : List.of(cells(population)),
                sign,
                0);
    }

    static Cells cells(String population) {
        return population.equals(Claims.POSITIVE)
                ? Cells.POSITIVE
                : population.equals(Claims.NEGATIVE) ? Cells.NEGATIVE : Cells.KNOWN;
    }

    double of(String hypothesis) {
        return hypothesis.equals(Claims.POSITIVE) ? positive : overall;
    }
}
