package org.markertrial.impl.numerics.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.impl.Fixtures.near;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.impl.numerics.Normal;

class DrawsTest {
    private static final int DRAWS = 50_000;
    private static final int TAIL_DRAWS = 20_000_000;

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

    /** Limits fall on the edges of slots, within them, and on each other. */
    @Test
    void aCategoryIsTheFirstWhoseSharesReachTheUniformDraw() {
        double[] shares = {0, 0.25, 0, 1e-4, 2e-4, 0.2497, 1 / 1024.0, 0.5 - 1 / 1024.0, 0};
        Categorical categories = new Categorical(shares);
        Draws draws = new Draws(3, 0);
        Draws same = new Draws(3, 0);
        int[] expected = new int[100_000];
        for (int i = 0; i < expected.length; i++) {
            for (double left = same.uniform() - shares[0]; left > 0; left -= shares[expected[i]]) {
                expected[i]++;
            }
        }
        assertThat(IntStream.generate(() -> categories.draw(draws))
                        .limit(expected.length)
                        .toArray())
                .isEqualTo(expected);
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

    /** The draws beyond a point, with their exact chance. */
    private record Tail(String name, DoublePredicate holds, double chance) {}

    /** Each tail must expect 100 draws or more, and get that number within four standard errors. */
    private static void reaches(DoubleSupplier draw, int size, List<Tail> tails) {
        long[] seen = new long[tails.size()];
        for (int i = 0; i < size; i++) {
            double x = draw.getAsDouble();
            for (int j = 0; j < seen.length; j++) {
                seen[j] += tails.get(j).holds().test(x) ? 1 : 0;
            }
        }
        for (int j = 0; j < seen.length; j++) {
            Tail tail = tails.get(j);
            double expected = size * tail.chance();
            assertThat(expected).as("draws expected %s", tail.name()).isGreaterThan(100);
            assertThat((double) seen[j])
                    .as("draws %s", tail.name())
                    .isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - tail.chance()))));
        }
    }

    private static Tail above(double point, double chance) {
        return new Tail("above " + point, x -> x > point, chance);
    }

    private static Tail atMost(double point, double chance) {
        return new Tail("at most " + point, x -> x <= point, chance);
    }

    /** The ziggurat's layers end at 7.697, and its top layer, which has no rectangle, at 0.064. */
    @Test
    void exponentialDrawsReachBothEnds() {
        List<Tail> tails = new ArrayList<>();
        DoubleStream.of(0.0001, 0.03, 0.064).forEach(x -> tails.add(atMost(x, -Math.expm1(-x))));
        DoubleStream.of(6, 7.3, 7.697, 8.2, 8.697, 10, 12).forEach(x -> tails.add(above(x, Math.exp(-x))));
        reaches(new Draws(3, 0)::exponential, TAIL_DRAWS, tails);
    }

    @Test
    void normalDrawsReachBothTails() {
        NormalDistribution exact = new NormalDistribution(null, 0, 1);
        List<Tail> tails = new ArrayList<>();
        for (double z : new double[] {1.96, 2.75, 3.5, 4, 4.4}) {
            tails.add(atMost(-z, exact.cumulativeProbability(-z)));
            tails.add(above(z, exact.cumulativeProbability(-z)));
        }
        reaches(new Draws(4, 0)::normal, TAIL_DRAWS, tails);
    }

    /** A variance up to 400 is drawn from a table (the first three), and a larger one by rejection. */
    @ParameterizedTest
    @CsvSource({"40,0.4", "2000,0.01", "1600,0.5", "1601,0.5", "50000,0.99", "100000000,0.2"})
    void binomialDrawsReachBothTails(int count, double p) {
        BinomialDistribution exact = new BinomialDistribution(null, count, p);
        List<Tail> tails = new ArrayList<>();
        for (double chance : new double[] {0.025, 0.001, 0.00003}) {
            int low = exact.inverseCumulativeProbability(chance);
            int high = exact.inverseCumulativeProbability(1 - chance) - 1;
            tails.add(atMost(low, exact.cumulativeProbability(low)));
            tails.add(above(high, 1 - exact.cumulativeProbability(high)));
        }
        Draws draws = new Draws(5, count);
        Binomial binomial = new Binomial(p);
        reaches(() -> binomial.draw(count, draws), TAIL_DRAWS / 5, tails);
    }

    /** Farther out than any sample goes, a table can still be asked directly. */
    @ParameterizedTest
    @CsvSource({"40,0.4", "2000,0.01", "1600,0.5", "500,0.999"})
    void aTableHasTheExactQuantilesFarIntoBothTails(int count, double p) {
        BinomialDistribution exact = new BinomialDistribution(null, count, p);
        BinomialTable table = new BinomialTable(count, p);
        for (double uniform : new double[] {1e-15, 1e-12, 1e-9, 1e-6, 1 - 1e-6, 1 - 1e-9, 1 - 1e-12}) {
            assertThat(table.quantile(uniform)).isEqualTo(exact.inverseCumulativeProbability(uniform));
        }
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
