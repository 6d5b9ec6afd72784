package org.markertrial.impl.monitoring;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/** A test of one effect, whose statistic is normal. */
public interface EffectTest extends MonitoredTest {
    /** The scale, direction and null value of the effect, in a trial with these patients. */
    Margin margin(ToDoubleFunction<Cells> patients);

    /** The comparison, tested against the null value. */
    Contrast contrast(AnalysisData data);

    /** Positive for benefit, in a planned trial. */
    Score score(AsymptoticModel model);

    /** The inverse of the estimate's variance, in a planned trial. */
    double information(AsymptoticModel model);

    @Override
    default double z(AnalysisData data) {
        return margin(data::patients).sign() * contrast(data).z();
    }

    @Override
    default boolean passes(AnalysisData data, Level boundary) {
        Contrast contrast = contrast(data);
        int sign = margin(data::patients).sign();
        return boundary.passedBy(sign * contrast.bound().z())
                && (contrast.bound() == contrast || boundary.passedBy(sign * contrast.z()));
    }

    @Override
    default List<EffectTest> parts() {
        return List.of(this);
    }
}
