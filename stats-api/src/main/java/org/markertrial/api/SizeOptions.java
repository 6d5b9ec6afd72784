package org.markertrial.api;

import java.util.List;
import org.markertrial.api.internal.Require;

/**
 * What a trial is sized for.
 *
 * @param power one target, or several for a curve
 * @param trials simulated trials at each trial size that sizing by simulation tries last
 */
public record SizeOptions(List<Double> power, Method method, int trials, long seed) {
    /** {@code AUTO} is simulation for threshold procedure B, and the formula otherwise. */
    public enum Method {
        AUTO,
        FORMULA,
        SIMULATION
    }

    public SizeOptions {
        power = Require.some("power", power, Limits.POINTS);
        power.forEach(target -> Require.share("power", target));
        Require.between("trials", trials, 100, Limits.RESAMPLES);
    }

    public static SizeOptions of(double power) {
        return new SizeOptions(List.of(power), Method.AUTO, 1000, 1);
    }

    public static SizeOptions defaults() {
        return of(0.8);
    }

    public SizeOptions withPower(List<Double> value) {
        return new SizeOptions(value, method, trials, seed);
    }

    public SizeOptions withMethod(Method value) {
        return new SizeOptions(power, value, trials, seed);
    }

    public SizeOptions withTrials(int value) {
        return new SizeOptions(power, method, value, seed);
    }

    public SizeOptions withSeed(long value) {
        return new SizeOptions(power, method, trials, value);
    }
}
