package org.markertrial.impl.rule.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.DoubleStream;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Monitor;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.TrialPlan;

/**
 * Recursive integration over the plane of the two marker groups' statistics (docs/methods-monitoring.md, "Several
 * tests"). Each way in which a running trial can stand has its own density, and the stopping rule itself sorts the
 * points at each look.
 */
final class PlaneIntegral {
    /** The deviates, and the steps between looks, that are followed; 1e-11 of the chance lies beyond. */
    private static final double REACH = 7;

    private final JointTrajectory statistics;
    private final Monitor monitor;
    private final OperatingCharacteristics chances;
    private final BiPredicate<Integer, Progress> counted;
    private final int first;

    /** The grid of the latest look, and the chance at each of its points for the trials that go on. */
    private Quadrature xs = Quadrature.over(0, 0, 1);

    private Quadrature ys = xs;
    private Map<Progress, double[][]> running = new LinkedHashMap<>();

    /** A value of a statistic at which a decision changes. */
    private record Edge(Hypothesis test, double z) {}

    /** Adds to {@code chances} the trials that are {@code counted}, by where they stand after each look to come. */
    PlaneIntegral(
            JointTrajectory statistics,
            Monitor monitor,
            OperatingCharacteristics chances,
            BiPredicate<Integer, Progress> counted) {
        this.statistics = statistics;
        this.monitor = monitor;
        this.chances = chances;
        this.counted = counted;
        first = statistics.trial().first();
    }

    void from(Progress start) {
        running.put(start, new double[][] {{1}});
        for (int look = 0; look < statistics.weights().length; look++) {
            Parallel.checkpoint();
            advance(look, edges(look, start));
        }
    }

    private List<Edge> edges(int look, Progress start) {
        TrialPlan plan = monitor.bounds().plan();
        List<Edge> edges = new ArrayList<>();
        for (int place : Sets.members(plan.pending(start, 0)).toArray()) {
            Hypothesis test = plan.hypotheses().get(place);
            monitor.bounds().bar(place, first + look).ifPresent(bar -> {
                double mirror = test.level().sides() == 2 ? -bar.efficacy() : Double.NaN;
                DoubleStream.of(bar.efficacy(), bar.inefficacy(), mirror)
                        .filter(Double::isFinite)
                        .forEach(z -> edges.add(new Edge(test, z)));
            });
        }
        return edges;
    }

    private void advance(int look, List<Edge> edges) {
        // Where positives are most of the information, a boundary of all patients is steep, and needs a finer grid.
        double weight = statistics.weights()[look];
        double fineness = Math.max(0.25, Math.min(1, 3 * Math.sqrt((1 - weight) / weight)));
        DoubleStream jumps = edges.stream().flatMapToDouble(edge -> statistics.jumps(edge.test, look, edge.z));
        Quadrature nextXs = Quadrature.over(-REACH, REACH, fineness * width(statistics.positiveTimes(), look), jumps);
        Quadrature nextYs = Quadrature.over(-REACH, REACH, width(statistics.negativeTimes(), look));
        Step across = new Step(xs, nextXs, statistics.positiveTimes(), look);
        Step up = new Step(ys, nextYs, statistics.negativeTimes(), look);
        Map<Progress, double[][]> before = running;
        running = new LinkedHashMap<>();
        xs = nextXs;
        ys = nextYs;
        before.forEach((state, mass) -> {
            double[][] density = across.mix(Arrays.stream(mass).map(up::move).toArray(double[][]::new));
            Map<Progress, Double> reached = new LinkedHashMap<>();
            for (int row = 0; row < density.length; row++) {
                sort(look, edges, state, row, density[row], reached);
            }
            reached.keySet().removeIf(after -> !counted.test(look, after));
            reached.forEach((after, chance) ->
                    chances.add(first + look, state, after, monitor.closed(after, first + look), chance));
        });
    }

    /** A panel must follow both the last step's density and the next step's. */
    private static double width(double[] times, int look) {
        double last = times[look] - (look == 0 ? 0 : times[look - 1]);
        double next = look + 1 < times.length ? times[look + 1] - times[look] : last;
        return 4 * Math.sqrt(Math.min(last, next) / times[look]);
    }

    /** Cuts one row of the grid wherever a decision changes, and hands each piece to the state that it leads to. */
    private void sort(
            int look, List<Edge> edges, Progress before, int row, double[] density, Map<Progress, Double> reached) {
        double x = xs.node(row);
        DoubleStream crossings = edges.stream()
                .flatMapToDouble(edge -> statistics.crossings(edge.test, look, x, edge.z))
                .filter(y -> Math.abs(y) < REACH);
        double[] ends =
                DoubleStream.concat(crossings.sorted(), DoubleStream.of(REACH)).toArray();
        List<Hypothesis> tests = monitor.bounds().plan().hypotheses();
        double from = -REACH;
        double[] below = new double[ys.size()];
        for (double to : ends) {
            double y = (from + to) / 2;
            Progress after =
                    monitor.advance(before, first + look, (test, at) -> statistics.z(tests.get(test), look, x, y));
            double[] kept = monitor.closed(after, first + look).equals(Cells.ALL)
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
            reached.merge(after, sum, Double::sum);
            from = to;
            below = upTo;
        }
    }

    /** One walk's step to a look, as a banded matrix: the density at each new node from the run of old nodes that can reach it. */
    private static final class Step {
        private final int[] first;
        private final double[][] kernel;

        Step(Quadrature from, Quadrature to, double[] times, int look) {
            double kept = look == 0 ? 0 : Math.sqrt(times[look - 1] / times[look]);
            double sd = Math.sqrt(1 - kept * kept);
            double[] means = new double[look == 0 ? 1 : from.size()];
            Arrays.setAll(means, i -> look == 0 ? 0 : kept * from.node(i));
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
