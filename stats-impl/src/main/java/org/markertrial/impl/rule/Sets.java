package org.markertrial.impl.rule;

import java.util.List;
import java.util.stream.IntStream;

/** Sets of hypotheses, bands or analyses, as bit masks of their places. */
public final class Sets {
    private Sets() {}

    /** The first so many. */
    public static int all(int size) {
        return (1 << size) - 1;
    }

    public static int of(IntStream members) {
        return members.reduce(0, (set, member) -> set | 1 << member);
    }

    public static boolean holds(int set, int member) {
        return (set >> member & 1) == 1;
    }

    public static boolean within(int set, int other) {
        return (set & ~other) == 0;
    }

    public static IntStream members(int set) {
        return IntStream.range(0, Integer.SIZE - Integer.numberOfLeadingZeros(set))
                .filter(member -> holds(set, member));
    }

    /** The highest member; -1 if there is none. */
    public static int last(int set) {
        return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(set);
    }

    public static List<String> names(int set, List<String> all) {
        return members(set).mapToObj(all::get).toList();
    }
}
