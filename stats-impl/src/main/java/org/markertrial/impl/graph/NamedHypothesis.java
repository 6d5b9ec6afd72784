package org.markertrial.impl.graph;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.ArmComparison;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;

/** No benefit on one endpoint in a union of bands. Its test is stratified by them, unless the design pools them. */
public final class NamedHypothesis implements Hypothesis {
    private final Family family;
    private final int place;
    private final List<Band> bands;
    private final int sign;
    private final DefaultTest test;
    private final DefaultTest bandTest;

    public NamedHypothesis(Family family, int place, AnalysisOptions.Benefit benefit) {
        this.family = family;
        this.place = place;
        bands = family.bandsOf(place);
        sign = Margin.sign(benefit);
        test = family.test(place);
        bandTest = family.bandTest(family.endpoint(place));
    }

    /** The same in a trial that has patients without a marker. They are a stratum of their own, if they take part. */
    public NamedHypothesis withUnknown() {
        return family.includesUnknown(place) ? new NamedHypothesis(this) : this;
    }

    private NamedHypothesis(NamedHypothesis known) {
        family = known.family;
        place = known.place;
        bands = Stream.concat(known.bands.stream(), Stream.of(Band.UNKNOWN)).toList();
        sign = known.sign;
        test = known.test;
        bandTest = known.bandTest;
    }

    public int place() {
        return place;
    }

    @Override
    public String name() {
        return family.name(place);
    }

    @Override
    public int endpoint() {
        return family.endpoint(place);
    }

    public List<Band> bands() {
        return bands;
    }

    /** 1 if a higher outcome is benefit on its endpoint, and -1 if a lower one is. */
    public int sign() {
        return sign;
    }

    /** {@code data} are those of its endpoint. One of more than two bands may well be empty, and then adds nothing. */
    public ArmComparison classical(AnalysisData data) {
        if (bands.size() == 1 || family.pooled()) {
            return ArmComparison.of(
                    bands.size() == 1 ? data.effect(bands.get(0)) : data.pooled(population()),
                    List.of(population()),
                    sign,
                    0);
        }
        List<Band> present = family.bands().size() > 2
                ? bands.stream().filter(band -> data.patients(band.cells()) > 0).toList()
                : bands;
        List<Band> strata = present.isEmpty() ? bands : present;
        return ArmComparison.of(data.common(strata), Band.cellsOfEach(strata), sign, 0);
    }

    public Contrast contrast(AnalysisData data) {
        return test.compare(data, classical(data));
    }

    /** One band's own z, for a guard. A band that has no test fails any. */
    public double bandZ(Band band, AnalysisData data) {
        try {
            return sign * bandTest.compare(data, band, sign).z();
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
