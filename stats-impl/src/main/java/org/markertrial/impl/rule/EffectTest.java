package org.markertrial.impl.rule;

import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;

/** A test of one effect, whose statistic is normal. */
public interface EffectTest extends TestStatistic {
    /** The scale, direction and null value of the effect, in a trial with these patients. */
    NullHypothesis margin(ToDoubleFunction<Cells> patients);

    /** The comparison, tested against the null value. */
    Contrast contrast(AnalysisData data);

    /** Positive for benefit, in a planned trial. */
    Score score(AsymptoticModel model);

    /** The inverse of the estimate's variance, in a planned trial. */
    double information(AsymptoticModel model);

    /** The patients whose outcome is raised to give the effect a value. */
    default Cells moved() {
        return Cells.TREATED;
    }

    /** The largest size that the effect can have as a difference of rates. */
    default int widest() {
        return 1;
    }

    @Override
    default double z(AnalysisData data) {
        return margin(data::patients).sign() * contrast(data).z();
    }

    @Override
    default double statistic(AnalysisData data) {
        return margin(data::patients).sign() * contrast(data).statistic();
    }

    @Override
    default double estimate(AnalysisData data) {
        return contrast(data).value();
    }

    @Override
    default double bound(AnalysisData data) {
        return margin(data::patients).sign() * contrast(data).bound().z();
    }

    @Override
    default double zAbove(AnalysisData data, double lowest) {
        Contrast contrast = contrast(data);
        int sign = margin(data::patients).sign();
        double bound = sign * contrast.bound().z();
        return bound < lowest ? Double.NEGATIVE_INFINITY : contrast.bound() == contrast ? bound : sign * contrast.z();
    }

    @Override
    default boolean passes(AnalysisData data, CriticalValue boundary, Draws draws) {
        Contrast contrast = contrast(data);
        int sign = margin(data::patients).sign();
        return boundary.passedBy(sign * contrast.bound().z())
                && (contrast.bound() == contrast || boundary.passedBy(sign * contrast.z()));
    }
}
