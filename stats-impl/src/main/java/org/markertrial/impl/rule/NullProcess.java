package org.markertrial.impl.rule;

/** A statistic under its null hypothesis, in the trials that have not stopped by the latest look. Times are in proportion to information. */
public interface NullProcess {
    /** The chance that the statistic is above a value at any one look, taken alone. */
    double tail(double z);

    /** The inverse of {@link #tail}. */
    double critical(double tail);

    /** The chance of getting to the next look, and being above a value there. */
    double above(double time, double z);

    /** The trials that go on from the next look, as they lie between two values there. {@code following} is the time of the look after it. */
    NullProcess between(double time, double low, double high, double following);
}
