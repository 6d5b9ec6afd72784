package org.markertrial.impl.monitoring;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;
import org.markertrial.impl.trial.SeparateTests;

/** Holds a real or a simulated trial's data against a look's boundaries. At an interim look, a test that cannot be computed decides nothing. */
public final class DataEvidence implements StoppingRule.Evidence {
    /** Told of each test that is made. */
    public interface Path {
        void made(MonitoredTest test, Level level, double z);
    }

    private final Look look;
    private final AnalysisData data;
    private final @Nullable Path path;
    private final SeparateTests tests = new SeparateTests();

    public DataEvidence(Look look, Progress before, AnalysisData data, @Nullable Path path) {
        this.look = look;
        this.data = data;
        this.path = path;
        if (before.crossedTests() != Claims.NONE) {
            tests.passedEarlier();
        }
    }

    @Override
    public boolean crosses(MonitoredTest test) {
        return look.last() ? tests.passes(() -> passes(test)) : crossesIfTestable(test);
    }

    boolean crossesIfTestable(MonitoredTest test) {
        try {
            return test.testable(data) && passes(test);
        } catch (NotAnalysable tooFew) {
            return false;
        }
    }

    private boolean passes(MonitoredTest test) {
        Level level = look.level(test, data::patients);
        if (path != null) {
            path.made(test, level, test.z(data));
        }
        return test.passes(data, level);
    }

    @Override
    public boolean futile(MonitoredTest monitored) {
        Bar bar = look.bar(monitored.claim());
        if (!bar.advises() || !(monitored instanceof EffectTest test)) {
            return false;
        }
        try {
            if (!test.testable(data)) {
                return false;
            }
            Margin margin = test.margin(data::patients);
            Contrast contrast = test.contrast(data);
            return bar.scale() == Monitoring.Scale.Z
                    ? margin.sign() * contrast.z() <= bar.inefficacy()
                    : margin.favourable() * contrast.value()
                            <= margin.favourable() * EffectScale.valueOfBound(bar.inefficacy(), margin);
        } catch (NotAnalysable tooFew) {
            return false;
        }
    }

    /** Why a test of the final analysis could not be computed, or null if all could. It is thrown if none could. */
    public @Nullable NotAnalysable obstacle() {
        return tests.obstacle();
    }
}
