package org.markertrial.impl.graph;

import java.util.function.IntToDoubleFunction;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.numerics.Solve;

/** Finds when a trial's analyses are held, where only its hypotheses have looks (docs/methods-graph.md, "Looks"). */
public final class Schedule {
    /** A hypothesis's information at a time. */
    public interface Clock {
        double count(int hypothesis, double time);
    }

    private Schedule() {}

    /** Each analysis's share of some hypotheses' final information, by the plan alone. */
    public static double[] shares(Family family, int hypotheses, IntToDoubleFunction untimed) {
        Monitoring common = family.design().monitoring();
        return common != null
                ? common.looks().stream().mapToDouble(Double::doubleValue).toArray()
                : times(family, hypotheses, 1, (hypothesis, time) -> time, untimed);
    }

    /**
     * The share of its final information that a hypothesis has at an interim look, where the design fixes that whatever the
     * scenario; otherwise NaN. {@code timed} is false if no endpoint is a time to an event.
     */
    public static double fixedFraction(Family family, int hypothesis, int analysis, boolean timed) {
        GraphDesign design = family.design();
        Monitoring common = design.monitoring();
        boolean timesTheLook = common == null
                ? family.hypotheses().allMatch(other -> other == hypothesis || !interim(family, other, analysis))
                : design.timedBy() != null
                        ? design.timedBy().equals(family.name(hypothesis))
                        : design.endpoints().size() == 1
                                && family.population(hypothesis)
                                        == Sets.all(family.bands().size());
        if (timed && !timesTheLook) {
            return Double.NaN;
        }
        if (timed && common == null) {
            return family.fraction(hypothesis, analysis);
        }
        double[] shares = shares(family, family.all(), each -> 0.5);
        return shares[analysis] / shares[Sets.last(family.planned(hypothesis))];
    }

    private static boolean interim(Family family, int hypothesis, int analysis) {
        return Sets.holds(family.planned(hypothesis), analysis) && Sets.last(family.planned(hypothesis)) > analysis;
    }

    /**
     * Each analysis comes when every one of these hypotheses that has an interim look at it has its share of the
     * information that it will have at its own last look. If none has, {@code untimed} gives its share of the time to the next.
     */
    public static double[] times(Family family, int hypotheses, double end, Clock clock, IntToDoubleFunction untimed) {
        double[] times = new double[family.analyses()];
        times[times.length - 1] = end;
        for (int each = times.length - 2; each >= 0; each--) {
            int analysis = each;
            times[analysis] = Sets.members(hypotheses)
                    .filter(hypothesis -> interim(family, hypothesis, analysis))
                    .mapToDouble(hypothesis -> {
                        double last = times[Sets.last(family.planned(hypothesis))];
                        double due = family.fraction(hypothesis, analysis) * clock.count(hypothesis, last);
                        return Solve.firstReach(
                                time -> clock.count(hypothesis, time) - due, Double.isFinite(last) ? last : 1, last);
                    })
                    .max()
                    .orElseGet(() -> untimed.applyAsDouble(analysis) * times[analysis + 1]);
        }
        return times;
    }
}
