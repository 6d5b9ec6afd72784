package org.markertrial.impl.model;

import java.util.List;
import java.util.Objects;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.impl.numerics.Solve;

/**
 * Overall survival in an illness-death model with constant hazards (docs/methods-bands.md, "Progression and death").
 * A prognostic factor multiplies all three hazards, which only changes the scale of time.
 *
 * @param first the hazard of a first event, which is progression or death
 * @param deathShare the share of first events that are deaths
 * @param after the hazard of death after progression
 */
public record IllnessDeath(double first, double deathShare, double after) implements Hazard {
    public static IllnessDeath of(BandEndpoint.IllnessDeath.Arm arm, int band, double first) {
        List<Double> shares = arm.deathShare();
        if (arm.hazardAfter() != null) {
            return new IllnessDeath(
                    first,
                    BandEndpoint.in(Objects.requireNonNull(shares), band),
                    BandEndpoint.in(arm.hazardAfter(), band));
        }
        double median = BandEndpoint.in(Objects.requireNonNull(arm.median()), band);
        double exponential = StrictMath.log(2) / median;
        if (shares == null) {
            return new IllnessDeath(first, exponential / first, exponential);
        }
        double share = BandEndpoint.in(shares, band);
        return new IllnessDeath(
                first,
                share,
                Solve.firstReach(
                        after -> 0.5 - new IllnessDeath(first, share, after).alive(median),
                        exponential,
                        Double.MAX_VALUE));
    }

    /** The chances of being alive without progression, and with it, each over the slower of the two exponentials. */
    private double unprogressed(double time) {
        return StrictMath.exp((Math.min(first, after) - first) * time);
    }

    private double progressed(double time) {
        double gap = Math.abs(first - after);
        return first * (1 - deathShare) * (gap * time < 1e-12 ? time : -StrictMath.expm1(-gap * time) / gap);
    }

    private double alive(double time) {
        return StrictMath.exp(-total(time));
    }

    @Override
    public double rate(double time) {
        double well = unprogressed(time);
        double ill = progressed(time);
        return ill == 0 ? first * deathShare : (first * deathShare * well + after * ill) / (well + ill);
    }

    @Override
    public double total(double time) {
        return deathShare == 1
                ? first * time
                : Math.min(first, after) * time - StrictMath.log(unprogressed(time) + progressed(time));
    }

    @Override
    public double timeOf(double total) {
        return Solve.firstReach(time -> total(time) - total, total / first, Double.MAX_VALUE);
    }

    @Override
    public double stop() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public double rate(double time, double effect) {
        return effect * rate(effect * time);
    }

    @Override
    public double total(double time, double effect) {
        return total(effect * time);
    }

    @Override
    public double lastTime(double total, double effect) {
        return timeOf(total) / effect;
    }

    @Override
    public double fastest(double start) {
        return Math.max(first, after);
    }
}
