package org.markertrial.impl.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/** The test of the effect in one marker group. */
record GroupTest(Band group, Level level, Margin margin, DefaultTest byDefault) implements EffectTest {
    static List<EffectTest> both(Level level, Margin margin, DefaultTest byDefault) {
        return Band.KNOWN.stream()
                .<EffectTest>map(group -> new GroupTest(group, level, margin, byDefault))
                .toList();
    }

    static Claim claim(Band group) {
        return group == Band.POSITIVE ? Claim.POSITIVE : Claim.NEGATIVE;
    }

    @Override
    public Claim claim() {
        return claim(group);
    }

    @Override
    public Cells population() {
        return group.cells();
    }

    @Override
    public Margin margin(ToDoubleFunction<Cells> patients) {
        return margin;
    }

    @Override
    public Contrast contrast(AnalysisData data) {
        return contrast(data, group, byDefault);
    }

    /** A one-sided test of a group is made in the direction in which it leans. */
    static Contrast contrast(AnalysisData data, Band group, DefaultTest byDefault) {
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
