package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.Patients;

/** The calendar times of a simulated trial's events. It finds any one by its number, sorting only those near it. */
final class EventDates {
    private static final int DATES_PER_BIN = 4;
    private final double[] dates;
    private final double[] keys;

    /** Each bin's number of dates and its last one, and for each date the one before it in its bin. */
    private final int[] counts;

    private final int[] lastInBin;
    private final int[] earlier;
    private int size;

    EventDates(int capacity) {
        dates = new double[capacity];
        keys = new double[capacity];
        earlier = new int[capacity];
        counts = new int[capacity / DATES_PER_BIN + 1];
        lastInBin = new int[counts.length];
    }

    /** Takes the events of a count. Patients leave a time {@code exit} after entry, by an event if {@code fails} is 1. */
    void take(Patients patients, double[] exit, byte[] fails, Count count) {
        double[] entry = patients.entry;

        int found = 0;
        for (int i = 0, n = patients.size(); i < n; i++) {
            dates[found] = entry[i] + exit[i];
            found += fails[i] & patients.flag(i, count);
        }
        size = found;
        bin(size / DATES_PER_BIN + 1);
    }

    private void bin(int bins) {
        TimeKeys.spread(dates, size, 0, bins, keys);
        Arrays.fill(counts, 0, bins, 0);
        for (int i = 0; i < size; i++) {
            int bin = TimeKeys.whole(keys[i]);
            counts[bin]++;
            earlier[i] = lastInBin[bin];
            lastInBin[bin] = i;
        }
    }

    /** The date of an event, counted from 1; infinite if there are not so many. */
    double of(long number) {
        if (number > size) {
            return Double.POSITIVE_INFINITY;
        }
        int bin = 0;
        int rest = (int) number - 1;
        for (; rest >= counts[bin]; bin++) {
            rest -= counts[bin];
        }
        double[] near = new double[counts[bin]];
        for (int k = 0, i = lastInBin[bin]; k < near.length; k++, i = earlier[i]) {
            near[k] = dates[i];
        }
        Arrays.sort(near);
        return near[rest];
    }
}
