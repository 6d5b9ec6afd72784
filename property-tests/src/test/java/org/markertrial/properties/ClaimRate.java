package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.Trials.ENGINE;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.LongBinaryOperator;
import java.util.function.LongPredicate;
import java.util.function.ToDoubleBiFunction;
import org.markertrial.api.design.Design;
import org.markertrial.api.scenario.Scenario;

/**
 * Assertions on the chance of a claim, false or true. The burden of proof is on the design: it passes only once its simulated
 * rate is 3.1 standard errors inside the limits, so too few trials can fail a good design but never pass a bad one.
 * Trials are added, a quarter as many again each time, until that is settled. A rate that lies exactly on a limit passes
 * any one look with chance 0.00097, and all the looks together with a chance below 2%.
 */
final class ClaimRate {
    /** The inflation, as a share of the level, that must not go unnoticed. */
    private static final double INFLATION = 0.1;

    private static final double ERRORS = 3.1;
    private static final int LOOKS = 20;

    /** The first look's share of the trials that would just pass the likely rate. */
    private static final double FIRST = 0.4;

    /** The number of claims among so many trials with such a seed. */
    private final LongBinaryOperator claimsAmong;

    private final long seed;

    private ClaimRate(LongBinaryOperator claimsAmong, long seed) {
        this.claimsAmong = claimsAmong;
        this.seed = seed;
    }

    /** Of a claim in the engine's own simulation of {@code n} patients. */
    static ClaimRate of(Design design, Scenario scenario, String claim, int n, long seed) {
        return ofShare(
                (trials, batchSeed) -> ENGINE.simulate(design, scenario, n, trials, batchSeed)
                        .row(claim)
                        .probability(),
                seed);
    }

    /** Of a function that gives the share of claims among so many trials with such a seed. */
    static ClaimRate ofShare(ToDoubleBiFunction<Long, Long> share, long seed) {
        return new ClaimRate((trials, batchSeed) -> Math.round(trials * share.applyAsDouble(trials, batchSeed)), seed);
    }

    /** Of a function that runs one trial from a seed, and says whether it made the claim. */
    static ClaimRate of(LongPredicate trial, long seed) {
        return new ClaimRate(
                (trials, batchSeed) -> new SplittableRandom(batchSeed)
                        .longs(trials)
                        .parallel()
                        .filter(trial)
                        .count(),
                seed);
    }

    /** Shows that the rate is within a tenth of the level, on either side. */
    void isCloseTo(double level) {
        isBetween((1 - INFLATION) * level, (1 + INFLATION) * level, level);
    }

    /** Shows that the rate is under 1.1 times the level, for a test that may be conservative. */
    void isControlledAt(double level) {
        isControlledAt(level, 0);
    }

    /** The same, and that the rate is above {@code least}. */
    void isControlledAt(double level, double least) {
        isBetween(least, (1 + INFLATION) * level, level);
    }

    /** Pins a power, or the rate of a test that does not hold its level. A limit outside 0 to 1 needs no proof. */
    void isBetween(double low, double high) {
        isBetween(low, high, (low + high) / 2);
    }

    private void isBetween(double low, double high, double likely) {
        SplittableRandom seeds = new SplittableRandom(seed);
        double variance = Math.max(low * (1 - low), high * (1 - high));
        long planned = (long) Math.ceil(FIRST * variance * Math.pow(ERRORS / (high - likely), 2));
        long trials = 0;
        long claims = 0;
        double rate = 0;
        boolean shown = false;
        for (int look = 0; look < LOOKS && !shown; look++, planned += planned / 4) {
            claims += claimsAmong.applyAsLong(planned - trials, seeds.nextLong());
            trials = planned;
            rate = claims / (double) trials;
            double inside = Math.min(
                    high >= 1 ? Double.POSITIVE_INFINITY : (high - rate) / stdError(high, trials),
                    low <= 0 ? Double.POSITIVE_INFINITY : (rate - low) / stdError(low, trials));
            shown = inside >= ERRORS;
            if (inside <= -ERRORS) {
                break;
            }
        }
        assertThat(shown)
                .withFailMessage(String.format(
                        Locale.ROOT,
                        "A rate of %.5f in %d trials is not shown to lie between %.5f and %.5f.",
                        rate,
                        trials,
                        low,
                        high))
                .isTrue();
    }

    private static double stdError(double rate, long trials) {
        return Math.sqrt(rate * (1 - rate) / trials);
    }
}
