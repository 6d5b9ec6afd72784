package org.markertrial.impl.text;

import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;

/** An inefficacy boundary: a z value, or an estimate as it is read. */
public record InefficacyBound(Monitoring.Scale scale, double value) {
    String words() {
        return (scale == Monitoring.Scale.Z ? "z = " : "an estimate of ") + Words.number(value);
    }
}
