package org.markertrial.impl.monitoring;

import java.util.stream.DoubleStream;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Level;

/** A test whose statistic is a function of the positives' and the negatives' own, which are its two parts in that order. */
public interface TwoGroupTest extends MonitoredTest {
    double combine(double positive, double negative);

    /** The negatives' statistics at which, with that of the positives, the combination can pass through a value. */
    DoubleStream crossings(double positive, double z);

    @Override
    default Cells population() {
        return Cells.ALL;
    }

    @Override
    default double z(AnalysisData data) {
        return combine(parts().get(0).z(data), parts().get(1).z(data));
    }

    @Override
    default boolean passes(AnalysisData data, Level boundary) {
        return boundary.passedBy(combine(
                        parts().get(0).contrast(data).bound().z(),
                        parts().get(1).contrast(data).bound().z()))
                && boundary.passedBy(z(data));
    }
}
