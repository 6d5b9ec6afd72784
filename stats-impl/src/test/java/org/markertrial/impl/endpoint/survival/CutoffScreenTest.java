package org.markertrial.impl.endpoint.survival;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/** The bounds that rule out cut-offs, against fitting every one. */
class CutoffScreenTest {
    private static final int SUBSETS = 40;

    /** A weighted sample whose treatment multiplies the hazard by {@code ratio} in the upper half of the marker. */
    private static final class Trial {
        final SurvivalSample sample;
        final int[] level;
        final int[] weight;

        Trial(SplittableRandom random, int size, double ratio, double rounding, int strata) {
            double[] treated = random.ints(size, 0, 2).asDoubleStream().toArray();
            int[] marker = random.ints(size, -4, SUBSETS + 5)
                    .map(value -> Math.max(0, Math.min(SUBSETS, value)))
                    .toArray();
            double[] time = new double[size];
            Arrays.setAll(
                    time, i -> random.nextExponential() / (treated[i] == 1 && marker[i] > SUBSETS / 2 ? ratio : 1));
            Arrays.setAll(time, i -> Math.rint(time[i] / rounding));
            double[] event = random.ints(size, 0, 4)
                    .mapToDouble(draw -> Math.min(1, draw))
                    .toArray();
            sample = SurvivalSample.of(
                            TrialData.survival(time, event, treated, treated),
                            IntStream.range(0, size).toArray(),
                            row -> Cells.cell(false, Band.UNKNOWN, treated[row] == 1))
                    .stratifiedBy(Variable.of("site", size, row -> row % strata));
            level = Arrays.stream(sample.row).map(row -> marker[row]).toArray();
            weight = new int[size];
            random.ints(size, 0, size).forEach(drawn -> weight[drawn]++);
        }

        double fit(int subset, Ties ties) {
            byte[] inside = new byte[level.length];
            IntStream.range(0, inside.length).forEach(i -> inside[i] = (byte) (level[i] > subset ? 1 : 0));
            return new FourCellCox(sample, ties).fit(inside, weight).logLikelihood();
        }
    }

    @ParameterizedTest
    @EnumSource(Ties.class)
    void noFitExceedsItsBoundAndTheBestIsNeverRuledOut(Ties ties) {
        SplittableRandom random = new SplittableRandom(1);
        for (int run = 0; run < 300; run++) {
            Trial trial = new Trial(
                    random,
                    List.of(12, 40, 150, 600).get(run % 4),
                    List.of(1.0, 0.5, 0.02, 30.0).get(random.nextInt(4)),
                    List.of(1e-6, 0.05, 2.0).get(run % 3),
                    List.of(1, 1, 3, 20).get(random.nextInt(4)));
            CutoffScreen screen = new CutoffScreen(trial.sample, ties);
            IntPredicate contends = screen.contenders(trial.weight, trial.level, SUBSETS);
            double[] fits = IntStream.range(0, SUBSETS)
                    .mapToDouble(subset -> trial.fit(subset, ties))
                    .toArray();
            double best = Arrays.stream(fits).filter(Double::isFinite).max().orElse(0);
            for (int subset = 0; subset < SUBSETS; subset++) {
                if (!Double.isNaN(fits[subset])) {
                    assertThat(fits[subset]).isLessThan(screen.upper(subset) + 1e-6);
                    assertThat(contends.test(subset) || fits[subset] < best - 1e-4)
                            .isTrue();
                }
            }
        }
    }

    @Test
    void anOrdinaryTrialLeavesAFewToFit() {
        for (double ratio : new double[] {1, 0.5}) {
            Trial trial = new Trial(new SplittableRandom(2), 600, ratio, 0.05, 1);
            IntPredicate contends =
                    new CutoffScreen(trial.sample, Ties.EFRON).contenders(trial.weight, trial.level, SUBSETS);
            assertThat(IntStream.range(0, SUBSETS).filter(contends).count()).isBetween(1L, 4L);
        }
    }
}
