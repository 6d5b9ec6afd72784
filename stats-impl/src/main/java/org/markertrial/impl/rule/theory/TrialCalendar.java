package org.markertrial.impl.rule.theory;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.response.ResponseAsymptotics;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.Solve;

/** What a trial of n patients is expected to have on each endpoint at any time, and so when its cuts are expected. */
final class TrialCalendar {
    private final Population population;
    private final double n;
    private final boolean byMoments;
    private final Map<List<Double>, AsymptoticModel> known = new ConcurrentHashMap<>();

    TrialCalendar(Population population, double n, boolean byMoments) {
        this.population = population;
        this.n = n;
        this.byMoments = byMoments;
    }

    /** With every arm. The first endpoint's model keeps the others in its scenario. */
    AsymptoticModel at(int endpoint, double time) {
        return known.computeIfAbsent(List.of((double) endpoint, time), key -> model(of(endpoint), time));
    }

    private Population of(int endpoint) {
        return endpoint == 0
                ? population
                : population.under(population.scenario().alone(endpoint));
    }

    private AsymptoticModel model(Population own, double time) {
        return own.scenario().endpoint() == Endpoint.SURVIVAL
                ? SurvivalAsymptotics.atCut(own, n, CutRule.at(time), byMoments)
                : ResponseAsymptotics.at(own, n, time, byMoments);
    }

    /** The time of one of a plan's analyses, counted from 0. */
    double timeOf(List<CutRule> cuts, int analysis) {
        Require.that(
                population.scenario().dated(),
                "scenario",
                "A `cut_at()` needs a calendar. Give the scenario an `accrual_rate` or an `accrual_time`, or give the looks as information fractions.");
        CutRule cut = cuts.get(analysis);
        return cut.timeOf(
                new Accrual(population, n).end(), target -> timeOf(target, Double.isFinite(cut.maxTime()), analysis));
    }

    private double timeOf(CutRule.EventTarget target, boolean capped, int analysis) {
        Population counted =
                of(target.count().endpoint()).compared(target.count().arm());
        DoubleUnaryOperator count =
                time -> model(counted, time).count(target.count().cells());
        double most = count.applyAsDouble(Double.POSITIVE_INFINITY);
        boolean events = counted.scenario().endpoint() == Endpoint.SURVIVAL;
        // The last event that is expected has no date, but the last outcome does.
        boolean reached = target.events() <= most * (events ? 1 - 1e-9 : 1 + 1e-9);
        Require.that(
                reached || capped,
                "looks",
                "Analysis " + (analysis + 1) + " is never reached: it waits for "
                        + Words.count(target.events(), events ? "event" : "outcome") + " in " + target.patients()
                        + ", but with n = " + Words.number(n) + " at most " + Words.number(most)
                        + " are expected however long the trial runs. Enrol more patients, or wait for fewer.");
        double due = Math.min(target.events(), most * (1 - 1e-12));
        return reached
                ? Solve.firstReach(
                        time -> count.applyAsDouble(time) - due,
                        Math.max(1, new Accrual(population, n).end()),
                        Double.MAX_VALUE)
                : Double.POSITIVE_INFINITY;
    }

    /** The times of all of them, which are refused unless they are in order and the last has all n patients. */
    double[] times(List<CutRule> cuts) {
        double[] times = IntStream.range(0, cuts.size())
                .mapToDouble(analysis -> timeOf(cuts, analysis))
                .toArray();
        for (int k = 1; k < times.length; k++) {
            Require.that(
                    times[k] > times[k - 1] * (1 + 1e-9),
                    "looks",
                    "The analyses are out of order: with n = " + Words.number(n) + ", analysis " + (k + 1)
                            + " is expected at time " + Words.number(times[k]) + ", but analysis " + k + " at "
                            + Words.number(times[k - 1]) + ".");
        }
        double end = times[times.length - 1];
        double entered = n * new Accrual(population, n).entered(end);
        Require.that(
                entered > n - 1,
                "looks",
                "The final analysis is expected at time " + Words.number(end) + ", when only " + Math.round(entered)
                        + " of the " + Words.count(Math.round(n), "patient")
                        + " have entered. Give a smaller `n`, a later cut, or a `follow_up` in it.");
        return times;
    }
}
