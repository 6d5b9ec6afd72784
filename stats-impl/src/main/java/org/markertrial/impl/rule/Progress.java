package org.markertrial.impl.rule;
/** The {@link Sets set} of a plan's hypotheses that are rejected, and that of those which have ended without being so. */
public record Progress(int rejections, int stops) {
    public static final Progress START = new Progress(0, 0);

    public boolean rejected(int hypothesis) {
        return Sets.holds(rejections, hypothesis);
    }

    public boolean stopped(int hypothesis) {
        return Sets.holds(stops, hypothesis);
    }

    public boolean ended(int hypothesis) {
        return Sets.holds(rejections | stops, hypothesis);
    }

    public Progress rejecting(int hypothesis) {
        return new Progress(rejections | 1 << hypothesis, stops);
    }

    public Progress stopping(int hypothesis) {
        return new Progress(rejections, stops | 1 << hypothesis);
    }
}
