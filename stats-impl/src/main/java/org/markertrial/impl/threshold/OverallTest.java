package org.markertrial.impl.threshold;

import java.util.function.ToDoubleFunction;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.ContinuousEndpoint;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/** The test of all patients, which is the one that a threshold design makes at an interim look. */
record OverallTest(ThresholdDesign design, Margin margin, DefaultTest byDefault) implements EffectTest {
    OverallTest(ThresholdDesign design, Margin margin) {
        this(design, margin, ThresholdRule.byDefault(design));
    }

    @Override
    public Claim claim() {
        return Claim.OVERALL;
    }

    @Override
    public Cells population() {
        return Cells.ALL;
    }

    @Override
    public Level level() {
        return Level.twoSided(ThresholdRule.overallLevel(design));
    }

    @Override
    public Margin margin(ToDoubleFunction<Cells> patients) {
        return margin;
    }

    @Override
    public Contrast contrast(AnalysisData data) {
        return ThresholdRule.overall(data, byDefault);
    }

    /** The paper's formula takes the mean log hazard ratio over all patients. */
    @Override
    public Score score(AsymptoticModel model) {
        Score score = model.byMoments() || !(model instanceof SurvivalAsymptotics)
                ? model.pooled(0)
                : Score.unit(meanEffect(model) * Math.sqrt(information(model)));
        return score.times(margin.sign());
    }

    static double meanEffect(AsymptoticModel model) {
        ContinuousEndpoint endpoint =
                (ContinuousEndpoint) model.population().scenario().first();
        return model.population().total(Cells.ALL, kind -> endpoint.effect(kind.marker()));
    }

    @Override
    public double information(AsymptoticModel model) {
        return model.information(Cells.ALL);
    }
}
