package org.markertrial.impl.monitoring;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.NotAnalysable;

/** A test that can be made at each look of a trial. It is an {@link EffectTest} or a {@link TwoGroupTest}. */
public interface MonitoredTest {
    Claim claim();

    /** The patients whose events, or number, measure its information. */
    Cells population();

    /** The critical value that it would have without interim looks. */
    Level level();

    /** The same in a trial with these patients, for a level that depends on them. */
    default Level level(ToDoubleFunction<Cells> patients) {
        return level();
    }

    /** Its level on each side. */
    default double alpha() {
        return nullProcess().tail(level().critical());
    }

    default NullProcess nullProcess() {
        return Walk.START;
    }

    /** The statistic, positive for benefit. Throws {@link NotAnalysable} if these data give none. */
    double z(AnalysisData data);

    /** Whether the statistic passes a boundary. */
    default boolean passes(AnalysisData data, Level boundary) {
        return boundary.passedBy(z(data));
    }

    /** Whether an interim look has anything to go on. */
    default boolean testable(AnalysisData data) {
        return true;
    }

    /** The tests of single effects that its statistic is made of. */
    List<EffectTest> parts();
}
