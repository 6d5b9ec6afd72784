package org.markertrial.impl.graph;

import java.util.List;
import java.util.OptionalDouble;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;

/**
 * No benefit on one endpoint in a union of bands. Its test is stratified by them.
 *
 * @param sign 1 if a higher outcome is benefit on its endpoint, and -1 if a lower one is
 * @param many see {@link Family#manyBands}
 */
public record NamedHypothesis(int place, String name, int endpoint, List<Band> bands, int sign, boolean many)
        implements Hypothesis {
    public static NamedHypothesis of(Family family, int place, AnalysisOptions.Benefit benefit) {
        return new NamedHypothesis(
                place,
                family.name(place),
                family.endpoint(place),
                family.bandsOf(place),
                Margin.sign(benefit),
                family.manyBands());
    }

    /** {@code data} are those of its endpoint. One of many bands may well be empty, and then adds nothing. */
    public Contrast contrast(AnalysisData data) {
        if (bands.size() == 1) {
            return data.effect(bands.get(0));
        }
        List<Band> present = many
                ? bands.stream().filter(band -> data.patients(band.cells()) > 0).toList()
                : List.of();
        return present.isEmpty() ? data.common(bands) : data.commonToMany(present);
    }

    /** One band's own z, for a guard. A band that has no test fails any. */
    public double bandZ(Band band, AnalysisData data) {
        try {
            return sign * data.effect(band).z();
        } catch (NotAnalysable untested) {
            return Double.NEGATIVE_INFINITY;
        }
    }

    @Override
    public Claim claim() {
        return Claim.NAMED;
    }

    @Override
    public Cells population() {
        return Cells.of(bands);
    }

    @Override
    public boolean rejected(TrialRecord record) {
        return Sets.holds(record.rejectedBy(record.lastLook()), place);
    }

    @Override
    public OptionalDouble statistic(AnalysisData data, int firstEndpointsSign) {
        return OptionalDouble.of(sign * contrast(data).statistic());
    }

    @Override
    public OptionalDouble estimate(AnalysisData data) {
        return OptionalDouble.of(contrast(data).value());
    }
}
