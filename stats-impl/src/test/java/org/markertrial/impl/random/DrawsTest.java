package org.markertrial.impl.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.near;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.impl.numerics.Normal;

class DrawsTest {
    private static final int DRAWS = 50_000;

    /** The JDK's SplittableRandom is SplitMix64 too, and xoroshiro128++ is rebuilt here from the published recurrence. */
    @Test
    void aStreamIsXoroshiroSeededBySplitMix() {
        SplittableRandom mixer = new SplittableRandom(new SplittableRandom(7).nextLong() + 2 * 5 * 0x9e3779b97f4a7c15L);
        long first = mixer.nextLong();
        long second = mixer.nextLong();
        Draws draws = new Draws(7, 5);
        for (int i = 0; i < 5; i++) {
            assertThat(draws.bits()).isEqualTo(Long.rotateLeft(first + second, 17) + first);
            second ^= first;
            first = Long.rotateLeft(first, 49) ^ second ^ (second << 21);
            second = Long.rotateLeft(second, 28);
        }
    }

    /** Kolmogorov's bound, which a true sample exceeds less than once in a thousand. */
    private static void follows(DoubleSupplier draw, DoubleUnaryOperator distribution, double... points) {
        double[] sample = DoubleStream.generate(draw).limit(DRAWS).toArray();
        for (double point : points) {
            near(
                    Arrays.stream(sample).filter(x -> x <= point).count() / (double) DRAWS,
                    distribution.applyAsDouble(point),
                    1.95 / Math.sqrt(DRAWS));
        }
    }

    @Test
    void continuousDrawsFollowTheirDistributions() {
        Draws draws = new Draws(1, 0);
        follows(draws::exponential, x -> 1 - Math.exp(-x), 0.01, 0.1, 0.5, 1, 2, 5, 8);
        follows(draws::normal, x -> 1 - Normal.above(x), -3, -1, 0, 0.5, 2);
        follows(() -> draws.below(7), x -> (x + 1) / 7, 0, 3, 5, 6);
        Categorical categories = new Categorical(new double[] {0.0001, 0.3, 0.6999});
        follows(() -> categories.draw(draws), x -> x == 0 ? 0.0001 : 0.3001, 0, 1);
    }

    @ParameterizedTest
    @CsvSource({"10,0.3", "500,0.02", "1500,0.5", "2000,0.4", "5000,0.85", "100000000,0.2"})
    void binomialDrawsFollowTheirDistribution(int count, double p) {
        Draws draws = new Draws(2, count);
        Binomial binomial = new Binomial(p);
        double sd = Math.sqrt(count * p * (1 - p));
        follows(
                () -> binomial.draw(count, draws),
                x -> new BinomialDistribution(null, count, p).cumulativeProbability((int) Math.floor(x)),
                DoubleStream.of(-2.5, -1.5, -0.7, 0, 0.7, 1.5, 2.5)
                        .map(z -> count * p + z * sd)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 700, 790, 860, 1980})
    void rejectionUsesTheBinomialDensity(int k) {
        BinomialDistribution exact = new BinomialDistribution(null, 2000, k == 20 ? 0.05 : k == 1980 ? 0.95 : 0.4);
        double p = exact.getProbabilityOfSuccess();
        double ratio = Math.exp(exact.logProbability(k) - exact.logProbability((int) (2001 * p)));
        assertThat(Binomial.underDensity(ratio * (1 - 1e-9), k, 2000, p)).isTrue();
        assertThat(Binomial.underDensity(ratio * (1 + 1e-9), k, 2000, p)).isFalse();
    }
}
