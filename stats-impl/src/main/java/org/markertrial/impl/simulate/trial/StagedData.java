package org.markertrial.impl.simulate.trial;

import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Observation;

/** Two stages' data. A decision needs only the stages, so they are not joined until that is asked for. */
final class StagedData implements Observation {
    private final AnalysisData first;
    private final AnalysisData second;
    private @Nullable AnalysisData whole;

    StagedData(Observation first, Observation second) {
        this.first = first.comparison(0);
        this.second = second.comparison(0);
    }

    @Override
    public AnalysisData comparison(int index) {
        if (whole == null) {
            whole = first.plus(second);
        }
        return whole;
    }

    @Override
    public AnalysisData stage(int index) {
        return index == 0 ? first : second;
    }
}
