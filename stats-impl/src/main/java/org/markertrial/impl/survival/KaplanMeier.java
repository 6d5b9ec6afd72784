package org.markertrial.impl.survival;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.FollowUp;
import org.markertrial.impl.trial.Cells;

/** The Kaplan-Meier curve of some cells of an unstratified sample, with Greenwood's standard error. */
public final class KaplanMeier {
    private static final double HALF_TOLERANCE = 0x1p-26;
    private static final int MOST_POINTS = 1000;
    private static final int MOST_ROUND_TIMES = 150;

    private KaplanMeier() {}

    /** Told of each distinct time in turn; returns whether to go on. */
    private interface Visitor {
        boolean visit(double time, int atRisk, int events, double survival);
    }

    private static void walk(SurvivalSample sample, Cells cells, Visitor visitor) {
        int atRisk = sample.patients(cells);
        double survival = 1;
        int leaving = 0;
        int events = 0;
        for (int i = 0; atRisk > 0; i++) {
            int counted = cells.flag(sample.cell[i]);
            leaving += counted;
            events += counted & sample.event[i];
            if (leaving > 0 && (leaving == atRisk || sample.time[i + 1] != sample.time[i])) {
                survival *= (atRisk - events) / (double) atRisk;
                if (!visitor.visit(sample.time[i], atRisk, events, survival)) {
                    return;
                }
                atRisk -= leaving;
                leaving = 0;
                events = 0;
            }
        }
    }

    /**
     * The first time at which the curve is at or below a half, or the middle of a step that lies exactly at a half;
     * infinite if it is not reached.
     */
    public static double median(SurvivalSample sample, Cells cells) {
        double[] median = {Double.POSITIVE_INFINITY};
        walk(sample, cells, (time, atRisk, events, survival) -> {
            if (survival >= 0.5 + HALF_TOLERANCE || events == 0) {
                return true;
            }
            median[0] = Double.isInfinite(median[0]) ? time : (median[0] + time) / 2;
            return survival > 0.5 - HALF_TOLERANCE;
        });
        return median[0];
    }

    /** The area under a curve, which is not {@code known} beyond a last time that is censored. */
    record Area(double mean, double variance, boolean known) {}

    /** The mean survival up to a time. Each event adds Greenwood's term, times the square of the area that follows it. */
    static Area area(SurvivalSample sample, Cells cells, double limit) {
        class Sums implements Visitor {
            private double time;
            private double survival = 1;
            private double area;
            private double greenwood;
            /** The sums over earlier events of Greenwood's term times the area since, and times its square. */
            private double once;

            private double variance;

            void extendTo(double next) {
                double added = survival * (next - time);
                variance += added * (2 * once + added * greenwood);
                once += added * greenwood;
                area += added;
                time = next;
            }

            @Override
            public boolean visit(double next, int atRisk, int events, double after) {
                extendTo(Math.min(next, limit));
                greenwood += greenwoodTerm(atRisk, events);
                survival = after;
                return next < limit;
            }
        }

        Sums sums = new Sums();
        walk(sample, cells, sums);
        return new Area(sums.area, sums.variance, sums.time >= limit || sums.survival == 0);
    }

    private static double greenwoodTerm(int atRisk, int events) {
        return events == atRisk ? 0 : events / ((double) atRisk * (atRisk - events));
    }

    /** For each position in a sample, one less the curve of all its patients, whatever their strata, just before that time. */
    static double[] failedBefore(SurvivalSample sample) {
        int[] order = TimeOrder.of(sample.time, sample.size());
        double[] failed = new double[order.length];
        double[] before = {0};
        walk(sample.pooled(), Cells.ALL, (time, atRisk, events, survival) -> {
            for (int k = order.length - atRisk; k < order.length && sample.time[order[k]] == time; k++) {
                failed[order[k]] = before[0];
            }
            before[0] = 1 - survival;
            return true;
        });
        return failed;
    }

    /** Multiples of a power of ten, between 15 and 150 steps in all, that reach the sample's last time. */
    public static List<Double> roundTimes(SurvivalSample sample) {
        double last = sample.time[sample.size() - 1];
        if (last == 0) {
            return List.of(0.0);
        }
        int exponent = (int) Math.ceil(StrictMath.log10(last) - StrictMath.log10(MOST_ROUND_TIMES));
        return IntStream.rangeClosed(0, MOST_ROUND_TIMES)
                .mapToObj(step -> BigDecimal.valueOf(step, -exponent).doubleValue())
                .filter(time -> time <= last)
                .toList();
    }

    /** The numbers at risk at these times, and the times of censoring, if the cells hold anyone. */
    public static Optional<FollowUp> followUp(SurvivalSample sample, Cells cells, String marker, List<Double> times) {
        int left = sample.patients(cells);
        if (left == 0) {
            return Optional.empty();
        }
        List<Integer> atRisk = new ArrayList<>();
        int next = 0;
        for (double time : times) {
            for (; next < sample.size() && sample.time[next] < time; next++) {
                left -= cells.flag(sample.cell[next]);
            }
            atRisk.add(left);
        }
        return Optional.of(new FollowUp(marker, arm(cells), times, atRisk, censored(sample, cells)));
    }

    /** The distinct times of censoring, thinned evenly as a curve is. */
    private static List<Double> censored(SurvivalSample sample, Cells cells) {
        double[] times = new double[sample.size()];
        int count = 0;
        for (int i = 0; i < times.length; i++) {
            if (sample.event[i] == 0
                    && cells.holds(sample.cell[i])
                    && (count == 0 || sample.time[i] > times[count - 1])) {
                times[count++] = sample.time[i];
            }
        }
        List<Double> kept = new ArrayList<>();
        for (int i = Math.max(0, count - 1) % stride(count); i < count; i += stride(count)) {
            kept.add(times[i]);
        }
        return kept;
    }

    /** The treatment that the cells share or, if they have both, their strategy. */
    private static String arm(Cells cells) {
        String strategy = cells.arm();
        return strategy != null && cells.treatment().equals("all") ? strategy : cells.treatment();
    }

    private static int stride(int points) {
        return Math.max(1, (points + MOST_POINTS - 1) / MOST_POINTS);
    }

    /** The curve at each event time and at its end, thinned evenly to about 1,000 points if it has more. */
    public static List<Analysis.CurvePoint> curve(SurvivalSample sample, Cells cells, String marker) {
        String treatment = arm(cells);
        int[] steps = {0};
        int[] lastAtRisk = {0};
        walk(sample, cells, (time, atRisk, events, survival) -> {
            steps[0] += Math.min(events, 1);
            lastAtRisk[0] = atRisk;
            return true;
        });
        int stride = stride(steps[0]);
        double[] greenwood = {0};
        List<Analysis.CurvePoint> points = new ArrayList<>();
        walk(sample, cells, (time, atRisk, events, survival) -> {
            greenwood[0] += greenwoodTerm(atRisk, events);
            if ((events > 0 && --steps[0] % stride == 0) || atRisk == lastAtRisk[0]) {
                points.add(new Analysis.CurvePoint(
                        marker, treatment, time, atRisk, survival, survival * Math.sqrt(greenwood[0])));
            }
            return true;
        });
        return points;
    }
}
