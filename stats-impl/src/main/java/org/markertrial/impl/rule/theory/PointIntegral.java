package org.markertrial.impl.rule.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.SobolPoints;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Monitor;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.ScoreTable;

/** Takes a large-sample trial through its looks at each of Sobol's points, and has the rule judge it. */
final class PointIntegral {
    /** A statistic's place, its distribution, and the walks that it adds up, with one over their standard deviation at each look. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Sum(int place, Trajectory trajectory, int[] walks, double[] scale) {}

    private final Monitor monitor;
    private final ScoreTable history;
    private final int first;
    private final int looks;
    /** The standard deviation of each step of each band's walk. */
    private final double[][] steps;

    private final Sum[] sums;

    PointIntegral(LargeSampleTrial trial, Monitor monitor, ScoreTable history) {
        this.monitor = monitor;
        this.history = history;
        first = trial.first();
        looks = monitor.bounds().information().last() + 1 - first;
        List<Map.Entry<Integer, Band>> walks = new ArrayList<>();
        List<double[]> variances = new ArrayList<>();
        trial.variances()
                .forEach((endpoint, bands) -> bands.forEach((band, variance) -> {
                    walks.add(Map.entry(endpoint, band));
                    variances.add(variance);
                }));
        Require.that(
                walks.size() * looks <= SobolPoints.MOST_DIMENSIONS,
                "design",
                "Endpoints times bands times analyses make " + walks.size() * looks + ", but a plan can have at most "
                        + SobolPoints.MOST_DIMENSIONS + ".");
        steps = variances.stream()
                .map(own -> IntStream.range(0, looks)
                        .mapToDouble(k -> Math.sqrt(Math.max(0, own[k] - (k == 0 ? 0 : own[k - 1]))))
                        .toArray())
                .toArray(double[][]::new);
        List<Hypothesis> all = monitor.bounds().plan().statistics();
        sums = IntStream.range(0, all.size())
                .filter(place -> trial.statistics().containsKey(all.get(place).id()))
                .mapToObj(place -> {
                    Hypothesis own = all.get(place);
                    int[] parts = IntStream.range(0, walks.size())
                            .filter(walk -> walks.get(walk).getKey() == own.endpoint()
                                    && walks.get(walk).getValue().cells().within(own.population()))
                            .toArray();
                    return new Sum(
                            place,
                            trial.of(own),
                            parts,
                            IntStream.range(0, looks)
                                    .mapToDouble(k -> Arrays.stream(parts)
                                            .mapToDouble(walk -> variances.get(walk)[k])
                                            .sum())
                                    .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0)
                                    .toArray());
                })
                .toArray(Sum[]::new);
    }

    OperatingCharacteristics over(Progress start, int points) {
        Parallel.checkpoint();
        OperatingCharacteristics chances =
                new OperatingCharacteristics(monitor.bounds().plan(), first + looks);
        double[] noise = new double[steps.length];
        SobolPoints.of(steps.length * looks, points).forEach(point -> {
            Arrays.fill(noise, 0);
            Progress progress = start;
            for (int k = 0; ; k++) {
                draw(k, point, noise);
                Progress after = monitor.advance(progress, first + k, history);
                Cells closed = monitor.closed(after, first + k);
                chances.step(first + k, progress, after, closed, 1.0 / points);
                progress = after;
                if (closed.equals(Cells.ALL)) {
                    chances.end(first + k, after.rejections(), 1.0 / points);
                    break;
                }
            }
        });
        return chances;
    }

    private void draw(int k, double[] point, double[] noise) {
        for (int walk = 0; walk < noise.length; walk++) {
            noise[walk] += steps[walk][k] * Normal.roughCritical(point[k * noise.length + walk]);
        }
        for (Sum sum : sums) {
            double total = 0;
            for (int walk : sum.walks) {
                total += noise[walk];
            }
            history.set(sum.place, first + k, sum.trajectory.z(k, total * sum.scale[k]));
        }
    }
}
