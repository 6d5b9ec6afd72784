package org.markertrial.impl.survival;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sorts times without allocating, in time proportional to their number. Each time sets one bit of a long row, and its
 * rank is the number of bits before its own. The few that find their bit taken are then inserted.
 */
final class TimeOrder {
    private final int[] key;

    /** The row of bits, 64 keys to a word. */
    private final long[] taken;

    /** For each word, the position at which its times start, and how many of them found their bit taken. */
    private final int[] starts;

    private final int[] crowded;
    private final int[] latecomers;

    TimeOrder(int capacity) {
        key = new int[capacity];
        taken = new long[words(capacity)];
        starts = new int[taken.length + 1];
        crowded = new int[taken.length];
        latecomers = new int[capacity];
    }

    private static int words(int size) {
        return size / 2 + 1;
    }

    /** The positions of the first {@code size} times in increasing order; ties keep theirs. */
    static int[] of(double[] time, int size) {
        int[] order = new int[size];
        new TimeOrder(size).sort(time, IntStream.range(0, size).toArray(), size, new double[size], order);
        return order;
    }

    /** Copies the first {@code size} times, which are not negative, in that order. Each takes its tag along. */
    void sort(double[] time, int[] tag, int size, double[] sortedTime, int[] sortedTag) {
        int words = words(size);
        // Until the times are placed, their array holds the keys.
        TimeKeys.spread(time, size, 64 * words, sortedTime);
        int late = mark(sortedTime, size, words);
        count(words, late);
        place(time, tag, size, sortedTime, sortedTag);
        if (!insert(time, tag, late, 16L * size, sortedTime, sortedTag)) {
            int[] order = byComparison(time, size);
            for (int i = 0; i < size; i++) {
                sortedTime[i] = time[order[i]];
                sortedTag[i] = tag[order[i]];
            }
        }
    }

    /** Sets each time's bit, and returns the number of latecomers. */
    private int mark(double[] keys, int size, int words) {
        Arrays.fill(taken, 0, words, 0);
        int late = 0;
        for (int i = 0; i < size; i++) {
            int own = TimeKeys.whole(keys[i]);
            long before = taken[own >> 6];
            taken[own >> 6] = before | 1L << own;
            key[i] = own;
            latecomers[late] = i;
            late += (int) (before >>> own) & 1;
        }
        return late;
    }

    private void count(int words, int late) {
        Arrays.fill(crowded, 0, words, 0);
        for (int k = 0; k < late; k++) {
            crowded[key[latecomers[k]] >> 6]++;
        }
        for (int word = 0, start = 0; word < words; word++) {
            start += Long.bitCount(taken[word]) + crowded[word];
            starts[word + 1] = start;
        }
    }

    /** Of the times that share a bit, the first is written last, and so keeps the place. */
    private void place(double[] time, int[] tag, int size, double[] sortedTime, int[] sortedTag) {
        for (int i = size - 1; i >= 0; i--) {
            int word = key[i] >> 6;
            int at = starts[word] + Long.bitCount(taken[word] & ~(-1L << key[i]));
            sortedTime[at] = time[i];
            sortedTag[at] = tag[i];
        }
    }

    /** Inserts each latecomer from the end of its word; false if the times are so clustered that this takes too long. */
    private boolean insert(double[] time, int[] tag, int late, long mostMoves, double[] sortedTime, int[] sortedTag) {
        long moves = 0;
        for (int k = 0; k < late && moves <= mostMoves; k++) {
            int i = latecomers[k];
            int word = key[i] >> 6;
            int at = starts[word + 1] - crowded[word]--;
            for (; at > starts[word] && sortedTime[at - 1] > time[i]; at--, moves++) {
                sortedTime[at] = sortedTime[at - 1];
                sortedTag[at] = sortedTag[at - 1];
            }
            sortedTime[at] = time[i];
            sortedTag[at] = tag[i];
        }
        return moves <= mostMoves;
    }

    /** The same order for any times, in n log n steps. */
    private static int[] byComparison(double[] time, int size) {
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
