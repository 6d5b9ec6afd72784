package org.markertrial.impl.designs.graph;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;

/** What has been found for each set of hypotheses. Threads may share it. A large graph has too many sets to keep them all. */
final class BySet<V> {
    private static final int MOST = 1 << 15;

    private final Map<Integer, V> known = new ConcurrentHashMap<>();
    private final IntFunction<V> find;

    BySet(IntFunction<V> find) {
        this.find = find;
    }

    V get(int set) {
        V value = known.get(set);
        if (value == null) {
            if (known.size() > MOST) {
                known.clear();
            }
            value = find.apply(set);
            known.put(set, value);
        }
        return value;
    }
}
