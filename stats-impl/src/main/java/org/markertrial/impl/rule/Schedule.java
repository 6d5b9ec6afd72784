package org.markertrial.impl.rule;

import java.util.function.IntToDoubleFunction;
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
    public static double[] shares(TrialPlan plan, int hypotheses, IntToDoubleFunction untimed) {
        Monitoring common = plan.design().monitoring();
        if (plan.atCuts() && plan.byHypothesis()) {
            return atCuts(plan, hypotheses, untimed);
        }
        return common != null
                ? common.fractions().stream().mapToDouble(Double::doubleValue).toArray()
                : times(plan, hypotheses, 1, (hypothesis, time) -> time, untimed);
    }

    /** Each analysis has the share of the next one's information that the first of these hypotheses to be tested at both does. */
    private static double[] atCuts(TrialPlan plan, int hypotheses, IntToDoubleFunction untimed) {
        double[] shares = new double[plan.analyses()];
        shares[shares.length - 1] = 1;
        for (int each = shares.length - 2; each >= 0; each--) {
            int analysis = each;
            shares[analysis] = shares[analysis + 1]
                    * Sets.members(hypotheses)
                            .mapToObj(plan.hypotheses()::get)
                            .filter(own -> !own.shares().isEmpty()
                                    && Sets.within(3 << analysis, own.analyses())
                                    && own.fraction(analysis) > 0)
                            .mapToDouble(own -> Math.min(
                                    1 - Monitoring.LEAST_GAP, own.fraction(analysis) / own.fraction(analysis + 1)))
                            .findFirst()
                            .orElseGet(() -> untimed.applyAsDouble(analysis));
        }
        return shares;
    }

    /** Whether a hypothesis has a look at an analysis, and a later one. */
    public static boolean interim(Hypothesis hypothesis, int analysis) {
        return Sets.holds(hypothesis.analyses(), analysis) && Sets.last(hypothesis.analyses()) > analysis;
    }

    /**
     * Each analysis comes when every one of these hypotheses that has an interim look at it has its share of the information
     * that it will have at its own last look. If none has, {@code untimed} gives its share of the time to the next.
     */
    public static double[] times(TrialPlan plan, int hypotheses, double end, Clock clock, IntToDoubleFunction untimed) {
        double[] times = new double[plan.analyses()];
        times[times.length - 1] = end;
        for (int each = times.length - 2; each >= 0; each--) {
            int analysis = each;
            times[analysis] = Sets.members(hypotheses)
                    .filter(place -> interim(plan.hypotheses().get(place), analysis))
                    .mapToDouble(place -> {
                        Hypothesis own = plan.hypotheses().get(place);
                        double last = times[Sets.last(own.analyses())];
                        double due = own.fraction(analysis) * clock.count(place, last);
                        return Solve.firstReach(
                                time -> clock.count(place, time) - due, Double.isFinite(last) ? last : 1, last);
                    })
                    .max()
                    .orElseGet(() -> untimed.applyAsDouble(analysis) * times[analysis + 1]);
        }
        return times;
    }
}
