package org.markertrial.impl.designs.strategy;

import java.util.function.ToDoubleFunction;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.text.Narrative;

/** A two-sided test of one contrast, which is a design's only hypothesis. */
abstract class ContrastTest implements EffectTest {
    final StrategyPlan plan;
    final DefaultTest byDefault;
    final NullHypothesis noEffect;

    ContrastTest(StrategyPlan plan) {
        this.plan = plan;
        byDefault = plan.byDefault();
        noEffect = plan.setting().nullHypothesis(null);
    }

    /** The score of the contrast itself, whichever direction is benefit. */
    abstract Score contrastScore(AsymptoticModel model);

    /** The mean of its statistic. */
    double drift(AsymptoticModel model) {
        return contrastScore(model).drift();
    }

    /** Zero in a scenario that has nothing for the test to detect. */
    double effect(AsymptoticModel model) {
        return Score.checked(drift(model));
    }

    @Override
    public Score score(AsymptoticModel model) {
        return contrastScore(model).times(noEffect.sign());
    }

    @Override
    public NullHypothesis margin(ToDoubleFunction<Cells> patients) {
        return noEffect;
    }

    /** Shows the working of a planned trial, and warns where the test would mislead. */
    void advise(AsymptoticModel model, Narrative narrative) {
        double drift = drift(model);
        if (Double.isFinite(drift)) {
            narrative.show("mean of the statistic, critical value", drift, plan.level.critical());
        }
    }

    /** Warns where it misleads in a real trial. */
    void caution(AnalysisData observed, Report report, boolean rejected) {}
}
