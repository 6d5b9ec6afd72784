package org.markertrial.impl.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LruCacheTest {
    @Test
    void theAnswerUnusedForLongestIsForgotten() {
        LruCache<Integer, Integer> squares = new LruCache<>(2);
        List<Integer> worked = new ArrayList<>();
        for (int key : new int[] {1, 2, 1, 3, 1, 2}) {
            int square = squares.get(key, () -> {
                worked.add(key);
                return key * key;
            });
            assertThat(square).isEqualTo(key * key);
        }
        assertThat(worked).containsExactly(1, 2, 3, 2);
    }
}
