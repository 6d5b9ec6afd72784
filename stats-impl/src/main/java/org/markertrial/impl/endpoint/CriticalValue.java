package org.markertrial.impl.endpoint;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.numerics.Normal;

/** A critical value on the z scale, for a one-sided or a two-sided test. */
public record CriticalValue(double critical, int sides) {
    public static CriticalValue oneSided(double alpha) {
        return new CriticalValue(Normal.critical(alpha), 1);
    }

    public static CriticalValue twoSided(double alpha) {
        return new CriticalValue(Normal.critical(alpha / 2), 2);
    }

    public boolean passedBy(double z) {
        return (sides == 2 ? Math.abs(z) : z) > critical;
    }

    public double alpha() {
        return sides * Normal.above(critical);
    }

    public double pValue(double z) {
        return sides == 2 ? Normal.twoSided(z) : Normal.above(z);
    }

    /** The chance of passing, for a statistic with this mean. */
    public double power(double drift) {
        return Normal.above(critical - drift) + (sides == 2 ? Normal.above(critical + drift) : 0);
    }

    /** The mean at which a statistic of unit variance passes as often as one with this mean and standard deviation. */
    public double unitMean(double mean, double sd) {
        return sd == 1 ? mean : critical - (critical - mean) / sd;
    }

    /** The same for a score. A two-sided test takes it in the direction of its mean. */
    public double unitMean(Score score) {
        double drift = Score.checked(score.drift());
        double mean = Score.checked(unitMean(sides == 2 ? Math.abs(drift) : drift, score.sd()));
        return sides == 2 ? Math.max(0, mean) : mean;
    }

    /** The mean that gives a power in the direction of the effect. */
    public double driftFor(double power) {
        requirePower(power, alpha());
        return critical - Normal.critical(power);
    }

    /** Refuses a power that a test has with no patients at all. */
    public static void requirePower(double power, double alpha) {
        Require.value(power > alpha * (1 + 1e-9), "power", power, "above the test's level, " + Words.number(alpha));
    }

    /** {@code information} is the share of the planned information, in a monitored trial. */
    public Analysis.Step step(String test, double z, @Nullable Double information) {
        return new Analysis.Step(test, z, critical, pValue(z), alpha(), passedBy(z), information);
    }
}
