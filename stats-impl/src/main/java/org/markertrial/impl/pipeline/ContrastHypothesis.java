package org.markertrial.impl.pipeline;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Contrast;

/** That one comparison is null: an effect in a population, an interaction, or a difference between strategies. */
public record ContrastHypothesis(Claim claim, Cells population, Function<AnalysisData, Contrast> contrast)
        implements Hypothesis {
    /** No effect in one band. */
    public static ContrastHypothesis inBand(Claim claim, Band band) {
        return new ContrastHypothesis(claim, band.cells(), data -> data.effect(band));
    }

    @Override
    public OptionalDouble statistic(AnalysisData data, int sign) {
        return OptionalDouble.of(sign * contrast.apply(data).statistic());
    }

    @Override
    public OptionalDouble estimate(AnalysisData data) {
        return OptionalDouble.of(contrast.apply(data).value());
    }
}
