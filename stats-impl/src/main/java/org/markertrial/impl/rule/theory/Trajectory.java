package org.markertrial.impl.rule.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.Walk;

/**
 * The distribution of a normal statistic at each look to come.
 *
 * @param times in proportion to the variance of its score, so that two looks' correlation is the root of their ratio
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Trajectory(double[] times, double[] means, double[] sds) {
    /** With unit variance, and a mean that grows with the root of the time, to {@code drift} at time 1. */
    public static Trajectory canonical(double[] times, double drift) {
        return new Trajectory(times, each(times, time -> drift * Math.sqrt(time)), each(times, time -> 1));
    }

    /** That of a score at each look. */
    public static Trajectory of(List<Score> scores) {
        return new Trajectory(
                scores.stream().mapToDouble(Score::variance).toArray(),
                scores.stream().mapToDouble(Score::drift).toArray(),
                scores.stream().mapToDouble(Score::sd).toArray());
    }

    /**
     * From a statistic that has been seen.
     *
     * @param mean the mean that it would have now, under the effect that holds from now on
     * @param sd the standard deviation that it would have
     * @param growth the variance of its score at each look to come, over that now
     * @param slope the same for what that score gains from an effect
     */
    public static Trajectory conditional(double z, double mean, double sd, double[] growth, double[] slope) {
        return new Trajectory(
                each(growth, ratio -> ratio - 1),
                IntStream.range(0, growth.length)
                        .mapToDouble(look -> (z + mean * (slope[look] - 1)) / Math.sqrt(growth[look]))
                        .toArray(),
                each(growth, ratio -> sd * Math.sqrt(1 - 1 / ratio)));
    }

    /**
     * The same, averaged over what the statistic leaves unknown of the effect. The looks are still a Markov chain, on a
     * clock of their own.
     */
    public static Trajectory predictive(double z, double mean, double sd, double[] growth, double[] slope) {
        IntToDoubleFunction variance = look -> growth[look] - 1 + Math.pow(slope[look] - 1, 2);
        double[] times = IntStream.range(0, growth.length)
                .mapToDouble(look -> variance.applyAsDouble(look) / Math.pow(slope[look], 2))
                .toArray();
        Arrays.parallelPrefix(times, (before, time) -> Math.max(time, before * (1 + Monitoring.LEAST_GAP)));
        return new Trajectory(
                times,
                conditional(z, mean, sd, growth, slope).means,
                IntStream.range(0, growth.length)
                        .mapToDouble(look -> sd * Math.sqrt(variance.applyAsDouble(look) / growth[look]))
                        .toArray());
    }

    private static double[] each(double[] values, DoubleUnaryOperator function) {
        return Arrays.stream(values).map(function).toArray();
    }

    /** The standard normal deviate at which the statistic has a value. */
    double deviate(int look, double z) {
        return (z - means[look]) / sds[look];
    }

    double z(int look, double deviate) {
        return means[look] + sds[look] * deviate;
    }

    /** The chances that a test ends at one look: above its efficacy boundary, below its mirror image, or with no claim. */
    public record Exit(double above, double below, double stopped) {}

    /** For one of a plan's hypotheses that is tested at every look from the {@code first}, taken alone. */
    public List<Exit> exits(StoppingBounds bounds, int hypothesis, int first) {
        return exits(
                IntStream.range(first, first + times.length)
                        .mapToObj(look -> bounds.bar(hypothesis, look).orElseThrow())
                        .toList(),
                bounds.plan().hypotheses().get(hypothesis).level().sides());
    }

    /** How a plan's first hypothesis ends at each look from the {@code first}, if nothing but its own boundaries can end it. */
    public OperatingCharacteristics chances(StoppingBounds bounds, int first) {
        OperatingCharacteristics chances =
                new OperatingCharacteristics(bounds.plan(), bounds.information().last() + 1);
        int look = first;
        for (Exit exit : exits(bounds, 0, first)) {
            chances.add(look, Progress.START, Progress.START.rejecting(0), Cells.ALL, exit.above + exit.below);
            chances.add(look, Progress.START, Progress.START.stopping(0), Cells.ALL, exit.stopped);
            look++;
        }
        return chances;
    }

    /** For a test that is made at every look, against boundaries on the z scale. */
    public List<Exit> exits(List<LookBounds> bars, int sides) {
        List<Exit> exits = new ArrayList<>();
        Walk running = Walk.START;
        for (int look = 0; look < times.length; look++) {
            LookBounds bar = bars.get(look);
            double high = deviate(look, bar.efficacy());
            double mirror = sides == 2 ? deviate(look, -bar.efficacy()) : Double.NEGATIVE_INFINITY;
            double low = bar.complete() ? high : Math.min(high, Math.max(mirror, deviate(look, bar.inefficacy())));
            double below = running.below(times[look], mirror);
            exits.add(new Exit(
                    running.above(times[look], high), below, Math.max(0, running.below(times[look], low) - below)));
            if (look + 1 < times.length) {
                running = running.between(
                        times[look], low, high > Walk.FAR ? Double.POSITIVE_INFINITY : high, times[look + 1]);
            }
        }
        return exits;
    }
}
