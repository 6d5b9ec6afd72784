package org.markertrial.impl.monitoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.Level;

/**
 * Recursive integration over the plane of the two marker groups' statistics (docs/methods-monitoring.md, "Several
 * tests"). Each way in which a running trial can stand has its own density, and the stopping rule itself sorts the
 * points at each look.
 */
final class PlaneIntegral {
    /** The deviates, and the steps between looks, that are followed; 1e-11 of the chance lies beyond. */
    private static final double REACH = 7;

    private final JointTrajectory statistics;
    private final StoppingRule rule;
    private final List<Look> looks;

    /** The grid of the latest look, and the chance at each of its points for the trials that go on. */
    private Quadrature xs = Quadrature.over(0, 0, 1);

    private Quadrature ys = xs;
    private Map<Progress, double[][]> running = new LinkedHashMap<>();

    PlaneIntegral(JointTrajectory statistics, StoppingRule rule, List<Look> looks) {
        this.statistics = statistics;
        this.rule = rule;
        this.looks = looks;
    }

    Endings from(Progress start) {
        running.put(start, new double[][] {{1}});
        List<Map<Progress, Double>> byLook = new ArrayList<>();
        for (int look = 0; look < looks.size(); look++) {
            Parallel.checkpoint();
            byLook.add(advance(look));
        }
        return new Endings(rule, byLook);
    }

    private Map<Progress, Double> advance(int look) {
        // Where positives are most of the information, a boundary of all patients is steep, and needs a finer grid.
        double weight = statistics.weights()[look];
        double fineness = Math.max(0.25, Math.min(1, 3 * Math.sqrt((1 - weight) / weight)));
        Quadrature nextXs = Quadrature.over(
                -REACH,
                REACH,
                fineness * width(statistics.positiveTimes(), look),
                values(look, (test, z) -> statistics.jumps(test, look, z)));
        Quadrature nextYs = Quadrature.over(-REACH, REACH, width(statistics.negativeTimes(), look));
        Step across = new Step(xs, nextXs, statistics.positiveTimes(), look);
        Step up = new Step(ys, nextYs, statistics.negativeTimes(), look);
        Map<Progress, double[][]> before = running;
        running = new LinkedHashMap<>();
        xs = nextXs;
        ys = nextYs;
        Map<Progress, Double> chances = new LinkedHashMap<>();
        before.forEach((state, mass) -> {
            double[][] density = across.mix(Arrays.stream(mass).map(up::move).toArray(double[][]::new));
            for (int row = 0; row < density.length; row++) {
                sort(look, state, row, density[row], chances);
            }
        });
        return chances;
    }

    /** A panel must follow both the last step's density and the next step's. */
    private static double width(double[] times, int look) {
        double last = times[look] - (look == 0 ? 0 : times[look - 1]);
        double next = look + 1 < times.length ? times[look + 1] - times[look] : last;
        return 4 * Math.sqrt(Math.min(last, next) / times[look]);
    }

    /** What a function gives for each value of each statistic at which a decision changes. */
    private DoubleStream values(int look, BiFunction<MonitoredTest, Double, DoubleStream> function) {
        return rule.tests().stream()
                .filter(test -> looks.get(look).bars().containsKey(test.claim()))
                .flatMapToDouble(test -> {
                    Bar bar = looks.get(look).bar(test.claim());
                    return DoubleStream.of(
                                    bar.efficacy(),
                                    bar.inefficacy(),
                                    test.level().sides() == 2 ? -bar.efficacy() : Double.NaN)
                            .filter(Double::isFinite)
                            .flatMap(z -> function.apply(test, z));
                });
    }

    /** Cuts one row of the grid wherever a decision changes, and hands each piece to the state that it leads to. */
    private void sort(int look, Progress before, int row, double[] density, Map<Progress, Double> chances) {
        double x = xs.node(row);
        double[] ends = DoubleStream.concat(
                        values(look, (test, z) -> statistics.crossings(test, look, x, z))
                                .filter(y -> Math.abs(y) < REACH),
                        DoubleStream.of(REACH))
                .sorted()
                .toArray();
        double from = -REACH;
        double[] below = new double[ys.size()];
        for (double to : ends) {
            Progress after = rule.advance(
                    before, looks.get(look), new Point(statistics, looks.get(look), look, x, (from + to) / 2));
            double[] kept = looks.get(look).last() || rule.over(after)
                    ? null
                    : running.computeIfAbsent(after, state -> new double[xs.size()][ys.size()])[row];
            double[] upTo = ys.weightsBelow(to);
            double sum = 0;
            for (int j = 0; j < density.length; j++) {
                double mass = xs.weight(row) * density[j] * (upTo[j] - below[j]);
                sum += mass;
                if (kept != null) {
                    kept[j] += mass;
                }
            }
            chances.merge(after, sum, Double::sum);
            from = to;
            below = upTo;
        }
    }

    private record Point(JointTrajectory statistics, Look look, int index, double x, double y)
            implements StoppingRule.Evidence {
        @Override
        public boolean crosses(MonitoredTest test) {
            return new Level(look.bar(test.claim()).efficacy(), test.level().sides())
                    .passedBy(statistics.z(test, index, x, y));
        }

        @Override
        public boolean futile(MonitoredTest test) {
            return statistics.z(test, index, x, y) <= look.bar(test.claim()).inefficacy();
        }
    }

    /** One walk's step to a look, as a banded matrix: the density at each new node from the run of old nodes that can reach it. */
    private static final class Step {
        private final int[] first;
        private final double[][] kernel;

        Step(Quadrature from, Quadrature to, double[] times, int look) {
            double kept = look == 0 ? 0 : Math.sqrt(times[look - 1] / times[look]);
            double sd = Math.sqrt(1 - kept * kept);
            double[] means = look == 0
                    ? new double[1]
                    : IntStream.range(0, from.size())
                            .mapToDouble(i -> kept * from.node(i))
                            .toArray();
            first = new int[to.size()];
            kernel = new double[to.size()][];
            for (int j = 0; j < to.size(); j++) {
                double node = to.node(j);
                first[j] = (int) Arrays.stream(means)
                        .takeWhile(mean -> mean < node - REACH * sd)
                        .count();
                kernel[j] = Arrays.stream(means, first[j], means.length)
                        .takeWhile(mean -> mean <= node + REACH * sd)
                        .map(mean -> Normal.density((node - mean) / sd) / sd)
                        .toArray();
            }
        }

        /** Along one row. */
        double[] move(double[] mass) {
            double[] density = new double[kernel.length];
            for (int j = 0; j < density.length; j++) {
                for (int i = 0; i < kernel[j].length; i++) {
                    density[j] += kernel[j][i] * mass[first[j] + i];
                }
            }
            return density;
        }

        /** Across the rows. */
        double[][] mix(double[][] rows) {
            double[][] mixed = new double[kernel.length][rows[0].length];
            for (int j = 0; j < mixed.length; j++) {
                for (int i = 0; i < kernel[j].length; i++) {
                    double[] row = rows[first[j] + i];
                    for (int column = 0; column < row.length; column++) {
                        mixed[j][column] += kernel[j][i] * row[column];
                    }
                }
            }
            return mixed;
        }
    }
}
