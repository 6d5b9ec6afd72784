package org.markertrial.impl.pipeline;

import org.markertrial.api.result.Claim;
import org.markertrial.impl.trial.Claims;

/** Which of a trial's tests have crossed their efficacy boundary, and which have ended without doing so. Each is a mask of {@link Claims}. */
public record Progress(int crossedTests, int stoppedTests) {
    public static final Progress START = new Progress(Claims.NONE, Claims.NONE);

    public boolean crossed(Claim test) {
        return Claims.holds(crossedTests, test);
    }

    public boolean stopped(Claim test) {
        return Claims.holds(stoppedTests, test);
    }

    public boolean ended(Claim test) {
        return crossed(test) || stopped(test);
    }

    public Progress crossing(Claim test) {
        return new Progress(crossedTests | Claims.bit(test), stoppedTests);
    }

    public Progress stopping(Claim test) {
        return new Progress(crossedTests, stoppedTests | Claims.bit(test));
    }
}
