package org.markertrial.impl.analyze.calendar;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.text.CalendarFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Dates the looks to come from what each waits for (docs/methods-calendar.md, "The date of a look"). */
public final class LookDates {
    /** The default level of an interval of dates, and of one in a trial without them. */
    private static final double DATED = 0.9;

    private static final double UNDATED = 0.95;

    /**
     * One condition of a look.
     *
     * @param of with {@code amount}, what it counts; null for a time
     * @param delay the time until it holds, by the z of {@link Forecast#delay}; NaN if the data cannot say
     * @param lacking what they would then need
     */
    public record Wait(@Nullable Growing of, double amount, DoubleUnaryOperator delay, Remark lacking) {}

    /** A look, counted from 1, which comes once all its conditions hold, and after no longer a delay than {@code latest}. */
    public record Awaited(int look, List<Wait> waits, double latest) {
        public Awaited(int look, List<Wait> waits) {
            this(look, waits, Double.POSITIVE_INFINITY);
        }

        double delay(double z) {
            return Math.min(
                    latest,
                    waits.stream()
                            .mapToDouble(own -> own.delay.applyAsDouble(z))
                            .max()
                            .orElse(Double.NaN));
        }
    }

    private final RealTrial trial;
    private final @Nullable TrialClock clock;
    private final Narrative narrative;
    final double level;

    public LookDates(RealTrial trial, AnalysisOptions options, Narrative narrative) {
        this.trial = trial;
        this.narrative = narrative;
        clock = trial.clock;
        level = Objects.requireNonNullElse(options.confLevel(), clock == null ? UNDATED : DATED);
    }

    /** A count's reaching an amount. The {@code last} analysis of a response comes at the latest when every outcome is due. */
    public Wait until(Count count, double amount, boolean last) {
        return trial.has(count)
                ? until(trial.growing(count), amount, last)
                : new Wait(null, amount, z -> Double.NaN, Remark.DATES_NEED_EVENTS);
    }

    Wait until(Growing own, double amount, boolean last) {
        double due = last && !own.patients().survival() ? Math.min(amount, own.most()) : amount;
        return new Wait(own, due, z -> own.delay(due, z), lacking(own, Remark.DATES_NEED_EVENTS));
    }

    /** The end of some patients' accrual, and then a follow-up in the plan's unit. */
    Wait untilFull(Growing own, double followUp) {
        double after = clock == null || followUp == 0
                ? followUp
                : followUp * clock.planDays() / clock.unit().days();
        return new Wait(null, 0, z -> own.untilFull(z) + after, lacking(own, noCalendar()));
    }

    private Remark lacking(Growing own, Remark otherwise) {
        return own.intake().known() ? otherwise : clock == null ? Remark.DATES_NEED_ACCRUAL : Remark.DATES_NEED_SIZE;
    }

    private Remark noCalendar() {
        return clock == null ? Remark.CALENDAR_LOOKS_NEED_DATES : Remark.CALENDAR_LOOKS_NEED_PLAN;
    }

    /** An analysis, counted from 0, of a design whose looks are cuts. */
    public Awaited atCut(int analysis) {
        CutRule cut = rule(analysis);
        boolean last = analysis == trial.plan.analyses() - 1;
        List<Wait> waits = new ArrayList<>();
        cut.targets().forEach(target -> waits.add(until(target.count(), target.events(), last)));
        if (cut.time() > 0) {
            waits.add(new Wait(null, 0, z -> untilTime(cut.time()), noCalendar()));
        }
        if (cut.followUp() >= 0) {
            waits.add(untilFull(trial.everyone(), cut.followUp()));
        }
        return new Awaited(
                analysis + 1, waits, Double.isFinite(cut.maxTime()) ? untilTime(cut.maxTime()) : cut.maxTime());
    }

    public CutRule rule(int analysis) {
        return trial.ruleOf(trial.plan.design().cuts().get(analysis));
    }

    private double untilTime(double planned) {
        return clock == null ? planned - elapsed() : clock.until(clock.plannedDay(planned));
    }

    /** The time since accrual began; NaN if that is not known. */
    private double elapsed() {
        return clock != null
                ? -clock.until(clock.start())
                : Objects.requireNonNullElse(trial.recruitment.time(), Double.NaN);
    }

    private boolean comes(double delay) {
        return clock == null ? Double.isFinite(delay) : delay * clock.unit().days() < TrialClock.FARTHEST_DAYS;
    }

    /** A row for each look that has a date to come. It says why any other has none, unless its shortfall has been {@code told}. */
    public List<Analysis.Prediction> rows(List<Awaited> looks, boolean told) {
        List<Analysis.Prediction> rows = new ArrayList<>();
        for (Awaited look : looks) {
            double delay = look.delay(0);
            if (Double.isNaN(look.latest)) {
                narrative.say(noCalendar());
            } else if (Double.isNaN(delay)) {
                look.waits.stream()
                        .filter(own -> Double.isNaN(own.delay.applyAsDouble(0)))
                        .forEach(own -> narrative.say(own.lacking));
            } else if (delay <= 0 && clock != null) {
                narrative.say(new CalendarFinding.LookDue(
                        look.look,
                        clock.after(delay),
                        look.waits.stream()
                                .anyMatch(own ->
                                        own.of != null && own.of.patients().armShare(own.of.count()) < 1)));
            } else if (comes(delay)) {
                rows.add(row(look, Math.max(0, delay)));
            } else if (!told) {
                narrative.say(Remark.LOOK_NEVER_COMES);
            }
        }
        if (!rows.isEmpty()) {
            sayAssumptions(looks);
        }
        Intake intake = trial.intake;
        Integer n = trial.recruitment.n();
        if (clock != null && n != null && intake.remaining() == 0 && intake.enrolled() < n) {
            narrative.say(new CalendarFinding.AccrualStopped(
                    clock.after(trial.everyone().untilFull(0)), (long) intake.enrolled(), n));
        }
        return rows;
    }

    /** The row of a final analysis that waits for one count, if that has a date. */
    public List<Analysis.Prediction> finalAt(Count count, double amount) {
        return rows(List.of(new Awaited(trial.plan.analyses(), List.of(until(count, amount, true)))), false);
    }

    private Analysis.Prediction row(Awaited look, double delay) {
        double z = Normal.critical((1 - level) / 2);
        double low = Math.max(0, look.delay(-z));
        double high = Math.max(delay, look.delay(z));
        Optional<Wait> slowest = look.waits.stream()
                .filter(own -> own.of != null)
                .max(Comparator.comparingDouble(own -> own.delay.applyAsDouble(0)));
        return new Analysis.Prediction(
                look.look,
                slowest.map(Wait::of).map(trial::name).orElse(null),
                slowest.map(Wait::amount).orElse(null),
                delay,
                low,
                comes(high) ? high : null,
                Double.isNaN(elapsed()) ? null : elapsed() + delay,
                clock == null
                        ? null
                        : new Analysis.PredictedDate(
                                clock.after(delay),
                                clock.after(low),
                                comes(high) ? clock.after(high) : null,
                                plannedDate(clock, look, slowest)));
    }

    /** When the plan expects what the look waits for. If that is a share of one count, it need not be just at the plan's own look. */
    private @Nullable LocalDate plannedDate(TrialClock dated, Awaited look, Optional<Wait> slowest) {
        List<Double> times = dated.plan().looks();
        double time = slowest.filter(own -> !trial.plan.atCuts() && look.waits.size() == 1)
                .flatMap(own -> dated.plan()
                        .of(trial.name(Objects.requireNonNull(own.of)))
                        .map(growth -> dated.plannedTime(growth.amounts(), own.amount)))
                .orElse(look.look > times.size() ? Double.NaN : times.get(look.look - 1));
        double day = dated.plannedDay(time);
        return Double.isNaN(day) ? null : TrialClock.date(day);
    }

    private void sayAssumptions(List<Awaited> looks) {
        List<Growing> counts = looks.stream()
                .flatMap(look -> look.waits.stream())
                .map(Wait::of)
                .filter(Objects::nonNull)
                .toList();
        if (counts.isEmpty()) {
            return;
        }
        Growing last = counts.get(counts.size() - 1);
        Dropout dropout = last.patients().survival() ? trial.dropout(last.patients()) : null;
        double perMonth =
                clock == null ? 1 : Timeline.Unit.MONTH.days() / clock.unit().days();
        narrative.say(new CalendarFinding.Predicted(
                counts.stream().map(trial::describe).distinct().toList(),
                level,
                clock != null,
                last.intake().remaining(),
                last.intake().rate() * perMonth,
                dropout == null
                        ? null
                        : new CalendarFinding.Predicted.Losses(
                                last.patients().sum(dropout.atRisk()),
                                last.patients().sum(Participants.Group::censored),
                                trial.recruitment.atRisk() != null)));
    }
}
