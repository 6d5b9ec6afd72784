package org.markertrial.impl.model;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Timeline;

/** The calendar of a trial's enrolment. */
public final class Accrual {
    private static final double ROUNDING = 1e-12;

    private final double n;
    private final double end;

    /** The rate at which patients are randomised; null when everyone enters at once. */
    private final @Nullable Piecewise rates;

    public Accrual(Population population, double n) {
        this.n = n;
        Timeline timeline = population.scenario().timeline();
        if (timeline.accrualRate().isEmpty()) {
            end = Objects.requireNonNullElse(timeline.accrualTime(), 0.0);
            rates = end > 0 ? new Piecewise(List.of(), period -> n / end) : null;
            return;
        }
        rates = rates(population);
        double room = room(population);
        if (n > room) {
            throw new InvalidInputException(
                    "accrual_rate",
                    "`accrual_rate` falls to 0 for good after " + Words.number(room)
                            + " patients are randomised, so the trial can never reach " + Words.number(n) + ".");
        }
        // A size that fills a period but for rounding must not wait for the end of a pause.
        double full = rates.timeOf(n);
        double nearly = rates.timeOf(n * (1 - ROUNDING));
        double rate = rates.rate(nearly);
        end = rate > 0 && full - nearly > 2 * ROUNDING * n / rate ? nearly : full;
    }

    /** In a scenario that gives a rate. */
    private static Piecewise rates(Population population) {
        Timeline timeline = population.scenario().timeline();
        return new Piecewise(
                timeline.accrualBreaks(), period -> timeline.accrualRate().get(period) * population.enrolled());
    }

    /** The most patients who can enter; infinite unless accrual closes. */
    public static double room(Population population) {
        if (population.scenario().timeline().accrualRate().isEmpty()) {
            return Double.POSITIVE_INFINITY;
        }
        Piecewise rates = rates(population);
        return Double.isFinite(rates.stop())
                ? rates.total(rates.stop()) * (1 + ROUNDING / 2)
                : Double.POSITIVE_INFINITY;
    }

    /** The patients who are randomised, if the scenario gives both a rate and a time of accrual. */
    public static OptionalDouble fixedPatients(Population population) {
        Timeline timeline = population.scenario().timeline();
        if (timeline.accrualRate().isEmpty() || timeline.accrualTime() == null) {
            return OptionalDouble.empty();
        }
        double patients = Math.min(rates(population).total(timeline.accrualTime()), Math.floor(room(population)));
        Require.that(
                patients >= 2 && patients <= Limits.TRIAL_SIZE,
                "accrual_time",
                "`accrual_rate` and `accrual_time` give " + Words.number(patients)
                        + " patients, but a trial has from 2 to " + Limits.TRIAL_SIZE + ".");
        return OptionalDouble.of(patients);
    }

    public boolean staggered() {
        return rates != null;
    }

    /** The time at which accrual ends. */
    public double end() {
        return end;
    }

    /** The share of the patients who have entered by a calendar time that is not negative. */
    public double entered(double time) {
        return rates == null || time >= end ? 1 : rates.total(time) / n;
    }

    /** The time by which this many patients are expected to have entered, if accrual went on past the planned size. */
    public double entryOf(double patients) {
        return rates == null ? 0 : rates.timeOf(patients);
    }
}
