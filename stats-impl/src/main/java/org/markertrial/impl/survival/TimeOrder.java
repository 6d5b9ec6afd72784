package org.markertrial.impl.survival;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sorts the times of simulated trials without allocating, in time proportional to their number. Two radix passes on
 * the leading bits leave them nearly in order, and insertion finishes the job.
 */
final class TimeOrder {
    /** The bits of times that lie more than 32 doublings below the largest are not told apart by the radix passes. */
    private static final long WIDEST_RANGE = 32L << 52;

    private final int[] key;
    private final int[] halfway;
    private final int[] order;
    private final int[] lowStarts;
    private final int[] highStarts;

    TimeOrder(int capacity) {
        key = new int[capacity];
        halfway = new int[capacity];
        order = new int[capacity];
        lowStarts = new int[(1 << digitBits(capacity)) + 1];
        highStarts = new int[lowStarts.length];
    }

    private static int digitBits(int size) {
        return (38 - Integer.numberOfLeadingZeros(size)) / 2;
    }

    /** The positions of the first {@code size} times, which are not negative, in increasing order; ties keep theirs. */
    int[] of(double[] time, int size) {
        int bits = digitBits(size);
        int mask = (1 << bits) - 1;
        long least = Long.MAX_VALUE;
        long most = 0;
        for (int i = 0; i < size; i++) {
            least = Math.min(least, Double.doubleToRawLongBits(time[i]));
            most = Math.max(most, Double.doubleToRawLongBits(time[i]));
        }
        least = Math.max(least, most - WIDEST_RANGE);
        int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(most - least) - 2 * bits);
        Arrays.fill(lowStarts, 0, mask + 2, 0);
        Arrays.fill(highStarts, 0, mask + 2, 0);
        for (int i = 0; i < size; i++) {
            key[i] = (int) (Math.max(0, Double.doubleToRawLongBits(time[i]) - least) >>> shift);
            lowStarts[(key[i] & mask) + 1]++;
            highStarts[(key[i] >>> bits) + 1]++;
        }
        for (int digit = 0; digit < mask; digit++) {
            lowStarts[digit + 1] += lowStarts[digit];
            highStarts[digit + 1] += highStarts[digit];
        }
        for (int i = 0; i < size; i++) {
            halfway[lowStarts[key[i] & mask]++] = i;
        }
        for (int i = 0; i < size; i++) {
            order[highStarts[key[halfway[i]] >>> bits]++] = halfway[i];
        }
        return finish(time, size) ? order : exactly(time, size);
    }

    /** Insertion sort, given up if the times are so clustered that it would take quadratic time. */
    private boolean finish(double[] time, int size) {
        long moves = 0;
        for (int i = 1; i < size && moves <= 16L * size; i++) {
            int moving = order[i];
            int to = i;
            for (; to > 0 && time[order[to - 1]] > time[moving]; to--) {
                order[to] = order[to - 1];
            }
            order[to] = moving;
            moves += i - to;
        }
        return moves <= 16L * size;
    }

    /** The same order for any times, in n log n steps. */
    static int[] exactly(double[] time, int size) {
        double[] sorted = Arrays.copyOf(time, size);
        Arrays.sort(sorted);
        // A binary search lands on one and the same position for equal times, so the key's low half breaks ties.
        return IntStream.range(0, size)
                .mapToLong(i -> (long) Arrays.binarySearch(sorted, time[i]) << 32 | i)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
    }
}
