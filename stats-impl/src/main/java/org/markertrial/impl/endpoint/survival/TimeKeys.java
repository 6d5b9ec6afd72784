package org.markertrial.impl.endpoint.survival;

/**
 * Spreads times over whole numbers that never decrease as the time increases. A time t goes to the share
 * t / (t + typical) of the range, which spreads survival times about evenly, whatever their unit and their tail.
 */
final class TimeKeys {
    private static final int SAMPLED = 16;

    /** Adding this rounds a number to a whole one, which it leaves in the low bits of the double. */
    private static final double WHOLE = 0x1.8p52;

    private TimeKeys() {}

    /**
     * Gives keys below {@code range} to the first {@code size} times, which are counted from the {@code least}. As
     * doubles, the keys can be computed several at once.
     */
    static void spread(double[] time, int size, double least, int range, double[] keys) {
        double sum = 0;
        for (long k = 0; k < SAMPLED && size > 0; k++) {
            sum += time[(int) (k * size / SAMPLED)] - least;
        }
        double typical = Math.max(1e-200, Math.min(1e200, sum / SAMPLED));
        double last = WHOLE + (range - 1);
        double scale = (range - 1) * typical;
        for (int i = 0; i < size; i++) {
            // Each step of this form keeps the order of the times, even as it rounds.
            keys[i] = last - scale / (time[i] - least + typical);
        }
    }

    static int whole(double key) {
        return (int) Double.doubleToRawLongBits(key);
    }
}
