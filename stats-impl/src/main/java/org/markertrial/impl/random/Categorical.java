package org.markertrial.impl.random;

/** Draws one of a few categories, without a branch that the processor could mispredict. */
public final class Categorical {
    private final long[] limits;

    /** The shares must add up to 1. */
    public Categorical(double[] shares) {
        limits = new long[shares.length - 1];
        double sum = 0;
        for (int i = 0; i < limits.length; i++) {
            sum += shares[i];
            limits[i] = (long) (sum * 0x1p62);
        }
    }

    public int draw(Draws draws) {
        long position = draws.bits() >>> 2;
        long category = 0;
        for (long limit : limits) {
            category += (limit - position) >>> 63;
        }
        return (int) category;
    }
}
