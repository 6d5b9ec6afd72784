package org.markertrial.impl.numerics.random;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/**
 * The random stream of one replicate. Everything is derived here from the generator's {@code nextLong()}, the only
 * output that Commons RNG keeps stable, so a seed gives the same draws in every release and on every processor.
 */
public final class Draws {
    private static final long GOLDEN = 0x9e3779b97f4a7c15L;

    private final XoRoShiRo128PlusPlus generator;

    /** The stream of replicate {@code index}, which depends on the seed and the index alone. */
    public Draws(long seed, long index) {
        SplitMix64 mixer = new SplitMix64(new SplitMix64(seed).nextLong() + 2 * index * GOLDEN);
        generator = new XoRoShiRo128PlusPlus(mixer.nextLong(), mixer.nextLong());
    }

    public long bits() {
        return generator.nextLong();
    }

    /** At least 0 and below 1. */
    public double uniform() {
        return (bits() >>> 11) * 0x1p-53;
    }

    /** A whole number from 0 to {@code bound - 1}. */
    public int below(int bound) {
        return (int) Math.multiplyHigh(bits() >>> 1, 2L * bound);
    }

    /** Exponential with mean 1. */
    public double exponential() {
        return Ziggurat.exponential(this);
    }

    /** Standard normal, by rejection from the exponential, which needs no logarithm. */
    public double normal() {
        while (true) {
            double size = exponential();
            if (2 * exponential() > (size - 1) * (size - 1)) {
                // Copying the sign bit needs no branch, which a processor would guess wrong half the time.
                return Double.longBitsToDouble(Double.doubleToRawLongBits(size) | (bits() & Long.MIN_VALUE));
            }
        }
    }
}
