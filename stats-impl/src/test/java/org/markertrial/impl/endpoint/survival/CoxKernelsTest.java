package org.markertrial.impl.endpoint.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/** Each kernel against the general fitter, which the R tests hold to coxph. */
class CoxKernelsTest {
    private static final int N = 150;

    private static SurvivalSample sample(SplittableRandom random, int[] rows) {
        double[] treated = random.ints(N, 0, 2).asDoubleStream().toArray();
        TrialData data = TrialData.survival(
                random.ints(N, 1, 40).asDoubleStream().toArray(),
                random.ints(N, 0, 4).mapToDouble(draw -> Math.min(1, draw)).toArray(),
                treated,
                treated);
        return SurvivalSample.of(data, rows, row -> Cells.cell(false, Band.UNKNOWN, treated[row] == 1))
                .stratifiedBy(Variable.of("site", N, row -> row % 3));
    }

    @Test
    void onePassGivesEachBandsOwnLogRankTestToTheLastBit() {
        SplittableRandom random = new SplittableRandom(1);
        double[] event = random.ints(N, 0, 2).asDoubleStream().toArray();
        // Only censored times are tied.
        double[] time = Arrays.stream(event)
                .map(seen -> seen == 1 ? random.nextDouble(5) : random.nextInt(5))
                .toArray();
        int[] cell = random.ints(N, 0, Cells.COUNT).toArray();
        SurvivalSample sample = SurvivalSample.of(
                TrialData.survival(time, event, event, event),
                IntStream.range(0, N).toArray(),
                row -> cell[row]);
        for (SurvivalSample each : List.of(sample, sample.stratifiedBy(Variable.of("site", N, row -> row % 2)))) {
            assertThat(each.hasTiedEvent()).isFalse();
            for (int band = 0; band <= Band.MOST; band++) {
                assertThat(LogRank.ofEachBand(each).apply(band))
                        .isEqualTo(LogRank.of(each, Band.numbered(band).cells(), Cells.TREATED));
            }
        }
        assertThat(sample(random, IntStream.range(0, N).toArray()).hasTiedEvent())
                .isTrue();
    }

    private static void agree(CoxModel.Fit general, double logLikelihood, double... coefficients) {
        assertThat(logLikelihood).isCloseTo(general.logLikelihood(), within(1e-7));
        for (int term = 0; term < coefficients.length; term++) {
            assertThat(coefficients[term]).isCloseTo(general.coefficient(term), within(1e-4));
        }
    }

    @ParameterizedTest
    @EnumSource(Ties.class)
    void theTwoArmKernelIsTheGeneralModel(Ties ties) {
        for (int seed = 0; seed < 20; seed++) {
            SurvivalSample sample =
                    sample(new SplittableRandom(seed), IntStream.range(0, N).toArray());
            TwoArmCox kernel = TwoArmCox.of(sample, sample.cell, Cells.ALL, Cells.TREATED, ties);
            agree(
                    new CoxModel(sample, List.of(sample.indicator(Cells.TREATED)), ties).fit(),
                    kernel.logLikelihood(),
                    kernel.estimate());
        }
    }

    @ParameterizedTest
    @EnumSource(Ties.class)
    void theFourCellKernelIsTheGeneralModelOfRepeatedRows(Ties ties) {
        for (int seed = 0; seed < 20; seed++) {
            int[] weight = new SplittableRandom(-seed).ints(N, 0, 3).toArray();
            SurvivalSample once =
                    sample(new SplittableRandom(seed), IntStream.range(0, N).toArray());
            SurvivalSample repeated = sample(
                    new SplittableRandom(seed),
                    IntStream.range(0, N)
                            .flatMap(row -> IntStream.range(0, weight[row]).map(copy -> row))
                            .toArray());
            byte[] inside = new byte[N];
            IntStream.range(0, N).forEach(i -> inside[i] = (byte) (once.row[i] % 2));
            List<IntToDoubleFunction> cells = IntStream.of(1, 2, 3)
                    .<IntToDoubleFunction>mapToObj(cell ->
                            i -> 2 * (repeated.row[i] % 2) + Cells.TREATED.flag(repeated.cell[i]) == cell ? 1 : 0)
                    .toList();
            FourCellCox kernel = new FourCellCox(once, ties)
                    .fit(inside, Arrays.stream(once.row).map(row -> weight[row]).toArray());
            agree(
                    new CoxModel(repeated, cells, ties).fit(),
                    kernel.logLikelihood(),
                    IntStream.range(0, 3).mapToDouble(kernel::coefficient).toArray());
        }
    }
}
