package org.markertrial.impl.analyze.calendar;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.Dates;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.PlannedCourse;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.scenario.Timeline;

/**
 * The calendar of a trial whose patients have dates. A day is a {@link LocalDate#toEpochDay}.
 *
 * @param start the first day of entry
 * @param today the last day that the data cover
 * @param unit that of the data's times
 */
record TrialClock(double start, double today, Timeline.Unit unit, PlannedCourse plan) {
    /** A time that was converted from whole days may miss them by its last digits. */
    static final double ROUNDING = 1e-6;

    /** No look is dated further ahead than this. */
    static final double FARTHEST_DAYS = 100 * 365.25;

    static TrialClock of(Collection<TrialData> endpoints, double today, AnalysisOptions options) {
        return new TrialClock(
                endpoints.stream()
                        .flatMapToDouble(
                                data -> Arrays.stream(dates(data).entry().toArray()))
                        .min()
                        .orElseThrow(),
                today,
                Objects.requireNonNullElse(options.timeUnit(), Timeline.Unit.DAY),
                Objects.requireNonNullElse(options.look(), InterimLook.AS_PLANNED)
                        .course());
    }

    static Dates dates(TrialData data) {
        return Objects.requireNonNull(data.dates());
    }

    static LocalDate date(double day) {
        return LocalDate.ofEpochDay((long) day);
    }

    TrialClock at(double day) {
        return new TrialClock(start, day, unit, plan);
    }

    /**
     * The days in a unit of the plan's time. A plan that states no unit has the data's, unless that is the day: data
     * are kept in days whatever the plan used, so it is then NaN.
     */
    double planDays() {
        return plan.timeUnit() != null ? plan.timeUnit().days() : unit == Timeline.Unit.DAY ? Double.NaN : unit.days();
    }

    /** The time from today to a day, in the data's unit. */
    double until(double day) {
        return (day - today) / unit.days();
    }

    /** The day within which a delay from today ends. */
    LocalDate after(double delay) {
        return date(today + Math.ceil(delay * unit.days() - ROUNDING));
    }

    /** The last day that is no later than a time of the plan; NaN if its unit is not known. */
    double plannedDay(double time) {
        return start + Math.floor(time * planDays() + ROUNDING);
    }

    /** The time from the end of the plan's accrual to its final analysis, in the data's unit; NaN if that is not known. */
    double plannedFollowUp() {
        List<Double> patients = plan.patients();
        return patients.isEmpty()
                ? Double.NaN
                : (plan.looks().get(plan.looks().size() - 1)
                                - plan.times().get(patients.indexOf(patients.get(patients.size() - 1))))
                        * planDays()
                        / unit.days();
    }

    /** A population's events or known outcomes at the plan's times; none if the plan does not have it. */
    List<Double> plannedAmounts(String population) {
        return plan.of(population).map(PlannedCourse.Growth::amounts).orElse(List.of());
    }

    /** One of the plan's series on a day; null if it does not reach that far. */
    @Nullable
    Double planned(List<Double> amounts, double day) {
        return along(plan.times(), amounts, (day - start) / planDays());
    }

    /** The time at which one of them reaches an amount; null if it does not. */
    @Nullable
    Double plannedTime(List<Double> amounts, double amount) {
        return along(amounts, plan.times(), amount);
    }

    /** On the lines from the origin through some points. */
    private static @Nullable Double along(List<Double> xs, List<Double> ys, double x) {
        for (int next = 0; next < Math.min(xs.size(), ys.size()); next++) {
            if (x <= xs.get(next)) {
                double from = next == 0 ? 0 : xs.get(next - 1);
                double before = next == 0 ? 0 : ys.get(next - 1);
                return before + (ys.get(next) - before) * (x - from) / (xs.get(next) - from);
            }
        }
        return null;
    }
}
