package org.markertrial.impl.numerics;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The answers that were last asked for, of a costly function of a key. Threads may share it, and work side by side. */
public final class LruCache<K, V> {
    private final int kept;
    private final Map<K, V> answers = new LinkedHashMap<>(16, 0.75f, true);

    public LruCache(int kept) {
        this.kept = kept;
    }

    public V get(K key, Supplier<V> work) {
        synchronized (answers) {
            V known = answers.get(key);
            if (known != null) {
                return known;
            }
        }
        V answer = work.get();
        synchronized (answers) {
            answers.put(key, answer);
            if (answers.size() > kept) {
                answers.remove(answers.keySet().iterator().next());
            }
        }
        return answer;
    }
}
