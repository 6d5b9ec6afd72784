package org.markertrial.impl.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/** The test of treated against control in a union of bands, stratified by them unless it pools them. */
public class TreatmentEffect implements EffectTest {
    private final List<Band> bands;
    private final List<Band> withUnknown;
    private final List<Cells> strata;
    private final Cells population;
    private final boolean pooled;
    private final boolean excusesEmpty;
    private final NullHypothesis margin;
    private final DefaultTest byDefault;

    /**
     * @param bands with {@link Band#UNKNOWN} if patients without a marker take part, as a stratum of their own
     * @param excusesEmpty whether a band may well have no patients, and then adds nothing
     */
    public TreatmentEffect(
            List<Band> bands, boolean pooled, boolean excusesEmpty, NullHypothesis margin, DefaultTest byDefault) {
        withUnknown = bands;
        this.bands = bands.stream().filter(band -> band != Band.UNKNOWN).toList();
        strata = Band.cellsOfEach(this.bands);
        population = Cells.of(bands);
        this.pooled = pooled;
        this.excusesEmpty = excusesEmpty;
        this.margin = margin;
        this.byDefault = byDefault;
    }

    public static TreatmentEffect in(List<Band> bands, NullHypothesis margin, DefaultTest byDefault) {
        return new TreatmentEffect(bands, false, false, margin, byDefault);
    }

    public Cells population() {
        return population;
    }

    /** Whether it is stratified by band. */
    public boolean stratifies() {
        return !pooled && bands.size() > 1;
    }

    @Override
    public NullHypothesis margin(ToDoubleFunction<Cells> patients) {
        return margin;
    }

    /** The bands that take part in a trial with these patients. */
    public List<Band> bands(ToDoubleFunction<Cells> patients) {
        return withUnknown.size() > bands.size() && patients.applyAsDouble(Cells.UNKNOWN) > 0 ? withUnknown : bands;
    }

    private List<Band> present(AnalysisData data) {
        List<Band> all = bands(data::patients);
        if (!excusesEmpty || all.size() == 1) {
            return all;
        }
        List<Band> present = new ArrayList<>(all.size());
        for (Band band : all) {
            if (data.patients(band.cells()) > 0) {
                present.add(band);
            }
        }
        return present.isEmpty() ? all : present;
    }

    private Contrast comparison(AnalysisData data, List<Band> present) {
        return bands(data::patients).size() == 1
                ? data.effect(bands.get(0))
                : pooled ? data.pooled(population) : data.common(present);
    }

    /** The classical test, with what it compares. */
    public ArmComparison classical(AnalysisData data) {
        List<Band> present = present(data);
        return ArmComparison.of(
                margin.test(comparison(data, present)),
                pooled
                        ? List.of(population)
                        : present == bands || present.equals(bands) ? strata : Band.cellsOfEach(present),
                byDefault.level().sides() == 2 ? 0 : margin.sign(),
                margin.value());
    }

    @Override
    public Contrast contrast(AnalysisData data) {
        return byDefault.compare(data, classical(data));
    }

    @Override
    public double estimate(AnalysisData data) {
        return comparison(data, present(data)).value();
    }

    @Override
    public boolean testable(AnalysisData data) {
        return comparison(data, present(data)).information() > 0;
    }

    /** That of the stratified test, even if this one pools the bands. */
    public Score stratifiedScore(AsymptoticModel model) {
        return model.score(bands(model::patients), margin.value()).times(margin.sign());
    }

    @Override
    public Score score(AsymptoticModel model) {
        return pooled ? model.pooled(margin.value()).times(margin.sign()) : stratifiedScore(model);
    }

    @Override
    public double information(AsymptoticModel model) {
        return bands(model::patients).stream()
                .mapToDouble(band -> model.information(band.cells()))
                .sum();
    }
}
