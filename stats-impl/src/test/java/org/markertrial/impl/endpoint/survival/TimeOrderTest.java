package org.markertrial.impl.endpoint.survival;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.markertrial.api.Limits;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Cells;

/** The fast sort and the dates of events, against a plain sort. */
class TimeOrderTest {
    private static final int MOST = 3000;
    private final Random random = new Random(1);

    /** Even, tied, spread over many scales, clustered, clustered within clusters, and at the ends of the doubles. */
    private final List<DoubleSupplier> kinds = List.of(
            random::nextDouble,
            () -> random.nextInt(5),
            () -> Math.min(1, random.nextExponential()),
            () -> Math.exp(40 * random.nextGaussian()),
            () -> random.nextInt(50) == 0 ? 9 : 1 + 1e-9 * random.nextDouble(),
            () -> random.nextInt(20) == 0 ? 9 : 1 + random.nextInt(40) * Math.ulp(1.0),
            () -> random.nextInt(100) * Double.MIN_VALUE,
            () -> random.nextInt(9) == 0 ? Double.POSITIVE_INFINITY : random.nextDouble() * Double.MAX_VALUE);

    private void forEachSample(BiConsumer<double[], int[]> check) {
        for (DoubleSupplier kind : kinds) {
            for (int size : new int[] {MOST, 0, 1, 2, 17, 900, 64}) {
                double[] times = DoubleStream.generate(kind).limit(size).toArray();
                check.accept(
                        times,
                        IntStream.range(0, size)
                                .boxed()
                                .sorted(Comparator.comparingDouble(i -> times[i]))
                                .mapToInt(i -> i)
                                .toArray());
            }
        }
    }

    @Test
    void oneSorterOrdersSampleAfterSampleAndKeepsTiesInPlace() {
        TimeOrder order = new TimeOrder(MOST);
        forEachSample((times, plain) -> {
            double[] sorted = new double[times.length];
            int[] tags = new int[times.length];
            order.sort(times, IntStream.range(0, times.length).toArray(), times.length, sorted, tags);
            assertThat(tags).isEqualTo(plain);
            assertThat(sorted).isEqualTo(Arrays.stream(times).sorted().toArray());
            assertThat(TimeOrder.of(times, times.length)).isEqualTo(plain);
        });
    }

    @Test
    void theLastRowAndCellThatTheLimitsAllowComeThroughTheSort() {
        int[] tags = {SurvivalSample.tag(Limits.PATIENTS - 1, Cells.COUNT - 1, 0), SurvivalSample.tag(0, 0, 1)};
        SurvivalSample sample = new SurvivalSample(2, 1);
        sample.fillInOrder(new double[] {2, 1}, tags, 2, new TimeOrder(2));
        assertThat(sample.row).containsExactly(0, Limits.PATIENTS - 1);
        assertThat(sample.cell).containsExactly(0, Cells.COUNT - 1);
        assertThat(sample.event).containsExactly(1, 0);
    }

    @Test
    void anEventIsFoundByItsNumberAmongThoseThatCount() {
        EventDates dates = new EventDates(MOST);
        Patients patients = new Patients(MOST, false, 0, 2);
        byte[] fails = new byte[MOST];
        for (int i = 0; i < MOST; i++) {
            fails[i] = (byte) (i % 3 == 0 ? 0 : 1);
            patients.cell[i] = (byte) (i % 4);
        }
        forEachSample((times, plain) -> {
            patients.resize(times.length);
            dates.take(patients, times, fails, Count.of(Cells.POSITIVE));
            int[] counted =
                    Arrays.stream(plain).filter(i -> i % 3 != 0 && i % 4 < 2).toArray();
            for (int k = 0; k < counted.length; k += 1 + counted.length / 40) {
                assertThat(dates.of(k + 1)).isEqualTo(times[counted[k]]);
            }
            assertThat(dates.of(counted.length + 1)).isInfinite();
        });
    }
}
