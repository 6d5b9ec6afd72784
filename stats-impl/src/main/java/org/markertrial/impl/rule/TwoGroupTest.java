package org.markertrial.impl.rule;

import java.util.List;
import java.util.stream.DoubleStream;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.numerics.random.Draws;

/** A test whose statistic is a function of the positives' and the negatives' own. It is reported as its square. */
public interface TwoGroupTest extends TestStatistic {
    /** The positives' hypothesis and the negatives'. */
    List<Hypothesis> parts();

    double combine(double positive, double negative);

    /** The negatives' statistics at which, with that of the positives, the combination can pass through a value. */
    DoubleStream crossings(double positive, double z);

    @Override
    default double z(AnalysisData data) {
        return combine(parts().get(0).test().z(data), parts().get(1).test().z(data));
    }

    @Override
    default double statistic(AnalysisData data) {
        return Math.pow(z(data), 2);
    }

    @Override
    default boolean passes(AnalysisData data, CriticalValue boundary, Draws draws) {
        return boundary.passedBy(combine(
                        parts().get(0).test().bound(data), parts().get(1).test().bound(data)))
                && boundary.passedBy(z(data));
    }
}
