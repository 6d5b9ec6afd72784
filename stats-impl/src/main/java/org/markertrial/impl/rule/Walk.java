package org.markertrial.impl.rule;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;

/** A normal statistic over a trial's looks, by recursive integration. Its score, z times the root of the time, is a Brownian motion. */
public final class Walk implements NullProcess {
    /** No probability that a double can hold lies beyond this z. */
    static final double FARTHEST = 37;

    /** Less than 1e-15 lies beyond this z. */
    public static final double FAR = 8;

    /** A trial that has had no look. */
    public static final Walk START = new Walk(0, Quadrature.over(0, 0, 1), new double[0], null);

    private final double now;
    /** Where the score of a trial still running may lie, and its density there. */
    private final Quadrature scores;

    private final double[] density;

    /** After one look, the ends of those scores; null after more. */
    private final @Nullable Range first;

    private record Range(double low, double high) {}

    private Walk(double now, Quadrature scores, double[] density, @Nullable Range first) {
        this.first = first;
        this.now = now;
        this.scores = scores;
        this.density = density;
    }

    @Override
    public double tail(double z) {
        return Normal.above(z);
    }

    @Override
    public double critical(double tail) {
        return Normal.critical(tail);
    }

    @Override
    public double above(double time, double z) {
        return beyond(time, z, 1);
    }

    public double below(double time, double z) {
        return beyond(time, z, -1);
    }

    private double beyond(double time, double z, int side) {
        if (side * z == Double.POSITIVE_INFINITY) {
            return 0;
        }
        double bound = Math.max(-1e3, Math.min(1e3, z)) * Math.sqrt(time);
        double step = Math.sqrt(time - now);
        return now == 0
                ? Normal.above(side * bound / step)
                : scores.sum(i -> density[i] * Normal.above(side * (bound - scores.node(i)) / step));
    }

    @Override
    public Walk between(double time, double low, double high, double following) {
        double spread = Math.sqrt(time);
        double step = Math.sqrt(time - now);
        Range range = new Range(
                Math.max(low, -FAR) * spread,
                (high == Double.POSITIVE_INFINITY ? FAR : Math.min(high, FARTHEST)) * spread);
        Quadrature next = Quadrature.over(range.low, range.high, 3 * Math.min(step, Math.sqrt(following - time)));
        double[] moved = new double[next.size()];
        Arrays.setAll(
                moved,
                j -> now == 0
                        ? Normal.density(next.node(j) / step) / step
                        : first != null ? bridged(next.node(j), time, first) : arriving(next.node(j), step) / step);
        return new Walk(time, next, moved, now == 0 ? range : null);
    }

    /** At the second look there is no sum to take: given a score there, the first was normal, as a Brownian bridge is. */
    private double bridged(double score, double time, Range range) {
        double mean = score * now / time;
        double sd = Math.sqrt(now * (time - now) / time);
        double low = (range.low - mean) / sd;
        double high = (range.high - mean) / sd;
        // The difference is taken in the tail that keeps its digits.
        double within = low > 0 ? Normal.above(low) - Normal.above(high) : Normal.above(-high) - Normal.above(-low);
        return Math.max(0, within) * Normal.density(score / Math.sqrt(time)) / Math.sqrt(time);
    }

    private double arriving(double score, double step) {
        return scores.sum(i -> {
            double distance = (score - scores.node(i)) / step;
            return Math.abs(distance) > FARTHEST + 2 ? 0 : density[i] * Normal.density(distance);
        });
    }
}
