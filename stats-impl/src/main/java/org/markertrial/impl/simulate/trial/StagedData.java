package org.markertrial.impl.simulate.trial;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.TestMethod;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/** Two stages' data. Whatever is asked of the whole takes their patients together, as if there had been one stage. */
final class StagedData implements AnalysisData {
    private final AnalysisData first;
    private final AnalysisData second;
    private @Nullable AnalysisData whole;

    StagedData(AnalysisData first, AnalysisData second) {
        this.first = first;
        this.second = second;
    }

    /** A decision needs only the stages, so they are not joined until that is asked for. */
    private AnalysisData whole() {
        if (whole == null) {
            whole = first.plus(second);
        }
        return whole;
    }

    @Override
    public AnalysisData stage(int index) {
        return index == 0 ? first : second;
    }

    @Override
    public double patients(Cells cells) {
        return first.patients(cells) + second.patients(cells);
    }

    @Override
    public boolean inHazardRatios() {
        return first.inHazardRatios();
    }

    @Override
    public double information(Cells cells) {
        return first.information(cells) + second.information(cells);
    }

    @Override
    public OptionalDouble events(Cells cells) {
        return whole().events(cells);
    }

    @Override
    public Contrast effect(Band group) {
        return whole().effect(group);
    }

    @Override
    public Contrast common(List<Band> groups) {
        return whole().common(groups);
    }

    @Override
    public Contrast pooled(Cells population) {
        return whole().pooled(population);
    }

    @Override
    public Contrast interaction(TestMethod test) {
        return whole().interaction(test);
    }

    @Override
    public Contrast strategies(double nullValue, boolean byBand) {
        return whole().strategies(nullValue, byBand);
    }
}
