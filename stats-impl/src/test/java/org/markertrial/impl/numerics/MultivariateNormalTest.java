package org.markertrial.impl.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against closed forms. The R tests hold it against mvtnorm. */
class MultivariateNormalTest {
    private static MultivariateNormal exchangeable(int size, double correlation) {
        double[][] matrix = new double[size][size];
        IntStream.range(0, size).forEach(i -> Arrays.setAll(matrix[i], j -> i == j ? 1 : correlation));
        return MultivariateNormal.of(matrix).orElseThrow();
    }

    /** With a correlation of a half, all are negative just when one more independent normal is the largest. Every limit binds, which is the integral's hardest case. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6, 12, 24})
    void anOrthantHasItsExactChance(int size) {
        assertThat(exchangeable(size, 0.5).below(new double[size]))
                .isCloseTo(1.0 / (size + 1), withinPercentage(size <= 6 ? 0.05 : size <= 12 ? 0.5 : 2));
    }

    @Test
    void aFarTailKeepsItsRelativeAccuracy() {
        assertThat(exchangeable(2, 0.7).below(new double[] {-6, -5}))
                .isCloseTo(Normal.bothAbove(6, 5, 0.7), withinPercentage(0.05));
    }

    @Test
    void variablesMayBeTheSameButNotImpossible() {
        assertThat(exchangeable(3, 1).below(new double[] {1, 0, 2})).isCloseTo(0.5, within(1e-12));
        assertThat(MultivariateNormal.of(new double[][] {{1, 0.9, 0.9}, {0.9, 1, -0.9}, {0.9, -0.9, 1}}))
                .isEmpty();
    }
}
