package org.markertrial.impl.monitoring;

import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.Level;

/** The boundaries of one analysis, interim or final. A test that has none is made at its own level. */
public record Look(Map<Claim, Bar> bars, boolean last) {
    /** The only look of a design without monitoring. */
    public static final Look ONLY = new Look(Map.of(), true);

    public Bar bar(Claim test) {
        return Objects.requireNonNull(bars.get(test));
    }

    boolean completes(Claim test) {
        return last || bar(test).complete();
    }

    /** The boundary of a test in a trial with these patients. */
    public Level level(MonitoredTest test, ToDoubleFunction<Cells> patients) {
        Bar bar = bars.get(test.claim());
        return bar == null
                ? test.level(patients)
                : new Level(bar.efficacy(), test.level().sides());
    }
}
