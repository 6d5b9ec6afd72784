package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;

/** The test of the effect in one marker group. */
record GroupTest(Band group, NullHypothesis margin, DefaultTest byDefault) implements EffectTest {
    static List<Hypothesis> both(StrategyPlan plan, @Nullable Monitoring monitoring) {
        return Band.KNOWN.stream()
                .map(group -> Hypothesis.of(group.label(), group.cells(), of(plan, group), plan.level, monitoring))
                .toList();
    }

    static GroupTest of(StrategyPlan plan, Band group) {
        return new GroupTest(group, plan.setting().nullHypothesis(null), plan.byDefault());
    }

    @Override
    public NullHypothesis margin(ToDoubleFunction<Cells> patients) {
        return margin;
    }

    /** A one-sided test of a group is made in the direction in which it leans. */
    @Override
    public Contrast contrast(AnalysisData data) {
        return byDefault.compare(
                data,
                group,
                byDefault.level().sides() == 2 ? 0 : data.effect(group).z() < 0 ? -1 : 1);
    }

    @Override
    public Score score(AsymptoticModel model) {
        return model.own(group).times(margin.sign());
    }

    @Override
    public double information(AsymptoticModel model) {
        return model.information(group.cells());
    }
}
