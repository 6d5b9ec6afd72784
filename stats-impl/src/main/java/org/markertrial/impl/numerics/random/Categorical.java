package org.markertrial.impl.numerics.random;

import java.util.Arrays;

/** Draws one of a few categories. Nearly always, the leading bits of a draw settle which. */
public final class Categorical {
    private static final int SLOT_BITS = 10;
    private static final int REST_BITS = 62 - SLOT_BITS;

    private final long[] limits;

    /** The category of each slot that lies within one, and -1 for the others. */
    private final short[] settled = new short[1 << SLOT_BITS];

    /** The shares must add up to 1. */
    public Categorical(double[] shares) {
        limits = new long[shares.length - 1];
        double sum = 0;
        for (int i = 0; i < limits.length; i++) {
            sum += shares[i];
            limits[i] = (long) (sum * 0x1p62);
        }
        Arrays.fill(settled, (short) -1);
        for (int category = 0; category < shares.length; category++) {
            // A category holds the positions above the limit before it, up to and including its own.
            int from = category == 0 ? 0 : (int) (limits[category - 1] >>> REST_BITS) + 1;
            int to = category == limits.length ? settled.length : (int) ((limits[category] + 1) >>> REST_BITS);
            if (from < to) {
                Arrays.fill(settled, from, to, (short) category);
            }
        }
    }

    private int search(long position) {
        int category = 0;
        while (category < limits.length && limits[category] < position) {
            category++;
        }
        return category;
    }

    public int draw(Draws draws) {
        long position = draws.bits() >>> 2;
        int category = settled[(int) (position >>> REST_BITS)];
        return category >= 0 ? category : search(position);
    }
}
