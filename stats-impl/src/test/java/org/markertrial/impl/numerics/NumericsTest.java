package org.markertrial.impl.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.near;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.Execution;

class NumericsTest {
    @Test
    void normalTailsMatchR() {
        near(Normal.critical(1e-17), 8.493793224, 1e-8);
        near(Normal.critical(0.975), -1.959963984540054, 1e-13);
        near(Normal.above(10) * 1e24, 7.619853024, 1e-8);
        assertThat(Normal.critical(0)).isInfinite();
    }

    /** R's pnorm, mostly midway between two nodes, where the series has farthest to go, and then beyond the last node. */
    @ParameterizedTest
    @CsvSource({
        "-3.3, 0.99951657585761622",
        "0.03125, 0.48753508256562289",
        "1.03125, 0.15121179945000363",
        "1.97, 0.024419185280222546",
        "4.59375, 2.1767544928783640e-06",
        "9.96875, 1.0442028191082501e-23",
        "10.001, 7.5432905013199483e-24",
        "15, 3.6709661993127514e-51",
        "26.5, 4.8461626603033214e-155",
        "37, 5.7255712225245771e-300"
    })
    void normalTailsKeepThirteenDigits(double z, double tail) {
        near(Normal.above(z) / tail, 1, 1e-13);
    }

    @Test
    void theSeriesAgreesWithTheContinuedFractionEverywhere() {
        for (double z = -12; z < 12; z += 0.001) {
            near(Normal.above(z) / (Erf.erfc(z / Math.sqrt(2)) / 2), 1, 1e-13);
        }
        assertThat(Normal.above(Double.NEGATIVE_INFINITY)).isOne();
        assertThat(Normal.above(Double.POSITIVE_INFINITY)).isZero();
    }

    @Test
    void bivariateChancesMatchMvtnorm() {
        near(Normal.bothAbove(1, 2, 0.3), 0.008687897415, 1e-11);
        near(Normal.bothAbove(-0.5, 1.2, 0.95), 0.1150696694, 1e-10);
        near(Normal.bothAbove(0, 0, 0.8), 0.25 + Math.asin(0.8) / (2 * Math.PI), 1e-12);
        near(Normal.bothAbove(0, 1, 1), 0.1586552539, 1e-10);
        near(Normal.bothAbove(0, 0, 0), 0.25, 1e-15);
    }

    @Test
    void solversFindKnownPoints() {
        near(Solve.firstReach(x -> x * x - 2, 1000, 1e9), Math.sqrt(2), 1e-12);
        assertThat(Solve.firstReach(x -> x - 100, 1, 10)).isInfinite();
        near(Solve.maximum(x -> x * Math.exp(-x), 0.13, 9, 7), 1, 1e-6);
        assertThat(Solve.maximum(x -> x, 0, 2, 4)).isEqualTo(2);
        assertThat(Solve.ceiling(100 + 1e-13)).isEqualTo(100);
    }

    @Test
    void parallelWorkEndsWithFullProgressAndPassesFailuresOn() {
        List<Double> seen = new ArrayList<>();
        AtomicInteger sum = new AtomicInteger();
        Parallel.run(100, new Execution(2, seen::add), () -> sum, AtomicInteger::addAndGet);
        assertThat(sum).hasValue(4950);
        assertThat(seen).last().isEqualTo(1.0);
        assertThatThrownBy(() -> Parallel.run(3, ONE, () -> 0, (worker, task) -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
    }
}
