package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts times without allocating, in time proportional to their number. Each time sets one bit of a long row, and its
 * rank is the number of bits before its own. The few that find their bit taken are then inserted, and a cluster of
 * them is sorted again on a finer scale.
 */
final class TimeOrder {
    /** An insertion that needs more moves has met a cluster. */
    private static final int MOST_MOVES = 12;

    /** Clusters that lie more deeply within each other are sorted by comparison. */
    private static final int DEEPEST = 6;

    private final int depth;
    private @Nullable Cluster cluster;

    private final int[] key;

    /** The row of bits, 64 keys to a word. */
    private final long[] taken;

    /** For each word, the position at which its times start, and how many of them found their bit taken. */
    private final int[] starts;

    private final int[] crowded;
    private final int[] latecomers;

    TimeOrder(int capacity) {
        this(capacity, 0);
    }

    private TimeOrder(int capacity, int depth) {
        this.depth = depth;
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
        sort(time, tag, size, 0, sortedTime, sortedTag);
    }

    private void sort(double[] time, int[] tag, int size, double least, double[] sortedTime, int[] sortedTag) {
        int words = words(size);
        // Until the times are placed, their array holds the keys.
        TimeKeys.spread(time, size, least, 64 * words, sortedTime);
        int late = mark(sortedTime, size, words);
        count(words, late);
        place(time, tag, size, sortedTime, sortedTag);
        if (!insert(time, tag, late, sortedTime, sortedTag)) {
            for (int word = 0; word < words; word++) {
                if (taken[word] == 0 && starts[word + 1] > starts[word]) {
                    sortCluster(sortedTime, sortedTag, starts[word], starts[word + 1] - starts[word]);
                }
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

    /** Inserts each latecomer from the end of its word. False if a word holds a cluster, whose bits are then cleared. */
    private boolean insert(double[] time, int[] tag, int late, double[] sortedTime, int[] sortedTag) {
        boolean sorted = true;
        for (int k = 0; k < late; k++) {
            int i = latecomers[k];
            int word = key[i] >> 6;
            int at = starts[word + 1] - crowded[word]--;
            int limit = taken[word] == 0 ? at : Math.max(starts[word], at - MOST_MOVES);
            for (; at > limit && sortedTime[at - 1] > time[i]; at--) {
                sortedTime[at] = sortedTime[at - 1];
                sortedTag[at] = sortedTag[at - 1];
            }
            sortedTime[at] = time[i];
            sortedTag[at] = tag[i];
            if (at == limit && at > starts[word]) {
                taken[word] = 0;
                sorted = false;
            }
        }
        return sorted;
    }

    /** Room to sort a cluster in. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Cluster(TimeOrder order, double[] time, int[] tag, double[] sortedTime, int[] sortedTag) {
        Cluster(int size, int depth) {
            this(new TimeOrder(size, depth), new double[size], new int[size], new double[size], new int[size]);
        }
    }

    private void sortCluster(double[] time, int[] tag, int start, int size) {
        if (cluster == null || cluster.time.length < size) {
            cluster = new Cluster(Math.min(key.length, 2 * size), depth + 1);
        }
        double least = time[start];
        for (int i = 0; i < size; i++) {
            cluster.time[i] = time[start + i];
            cluster.tag[i] = tag[start + i];
            least = time[start + i] < least ? time[start + i] : least;
        }
        if (depth < DEEPEST) {
            cluster.order.sort(cluster.time, cluster.tag, size, least, cluster.sortedTime, cluster.sortedTag);
            System.arraycopy(cluster.sortedTime, 0, time, start, size);
            System.arraycopy(cluster.sortedTag, 0, tag, start, size);
            return;
        }
        int[] order = byComparison(cluster.time, size);
        for (int i = 0; i < size; i++) {
            time[start + i] = cluster.time[order[i]];
            tag[start + i] = cluster.tag[order[i]];
        }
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
