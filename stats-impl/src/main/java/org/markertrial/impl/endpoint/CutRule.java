package org.markertrial.impl.endpoint;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.TrialSize;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.model.Cells;

/**
 * When a trial is analysed: at the first moment when all its conditions hold, and no later than {@code maxTime}.
 *
 * @param time the least time since accrual began
 * @param followUp the least time since accrual ended; minus infinity if accrual need not have ended
 * @param counted the patients whose events time any interim looks: the positives, if the rule counts their events
 */
public record CutRule(List<EventTarget> targets, double time, double followUp, double maxTime, Count counted) {

    /** A number of events, with the argument that asked for it, and whose they are in words. */
    public record EventTarget(Count count, int events, String argument, String patients) {}

    /** At the end of the scenario's follow-up; if it has none, when nobody is left to follow. */
    public static CutRule atEnd(Timeline timeline) {
        double followUp = Objects.requireNonNullElse(timeline.followUp(), Double.POSITIVE_INFINITY);
        return new CutRule(List.of(), 0, followUp, Double.POSITIVE_INFINITY, Count.ALL);
    }

    /** At a time from the start of accrual, which may be infinite. */
    public static CutRule at(double time) {
        return new CutRule(List.of(), time, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Count.ALL);
    }

    /** The rule that a size gives, if it gives one. */
    public static Optional<CutRule> of(TrialSize size) {
        return Optional.ofNullable(given(size)).map(CutRule::of);
    }

    /** A size's own cut, however it is given. */
    public static @Nullable Cut given(TrialSize size) {
        return size.events() != null || size.eventsPositive() != null
                ? new Cut(size.events(), size.eventsPositive(), null, null, null)
                : size.cut();
    }

    /** A name that is given with a size's events says nothing of whose they are. */
    private static CutRule of(Cut cut) {
        return of(cut, Count.ALL, name -> Count.ALL);
    }

    /** {@code counted} is what its plain {@code events} are, and {@code named} gives those of a hypothesis. */
    public static CutRule of(Cut cut, Count counted, Function<String, Count> named) {
        List<EventTarget> targets = new ArrayList<>();
        cut.eventsOf()
                .forEach((name, events) ->
                        targets.add(new EventTarget(named.apply(name), events, "events", "`" + name + "`")));
        if (cut.events() != null) {
            targets.add(new EventTarget(
                    counted,
                    cut.events(),
                    "events",
                    counted.equals(Count.ALL) ? "all patients" : "the hypothesis in `timed_by`"));
        }
        if (cut.eventsPositive() != null) {
            targets.add(new EventTarget(
                    Count.of(Cells.POSITIVE), cut.eventsPositive(), "events_positive", "marker-positive patients"));
        }
        return new CutRule(
                targets,
                Objects.requireNonNullElse(cut.time(), 0.0),
                Objects.requireNonNullElse(cut.followUp(), Double.NEGATIVE_INFINITY),
                Objects.requireNonNullElse(cut.maxTime(), Double.POSITIVE_INFINITY),
                cut.eventsPositive() == null ? counted : Count.of(Cells.POSITIVE));
    }

    public boolean byEventsAlone() {
        return time == 0 && followUp < 0 && Double.isInfinite(maxTime);
    }

    /** The time of the cut, given when accrual ends and when each target is met. */
    public double timeOf(double accrualEnd, ToDoubleFunction<EventTarget> met) {
        double latest = Math.max(time, accrualEnd + followUp);
        for (EventTarget target : targets) {
            latest = Math.max(latest, met.applyAsDouble(target));
        }
        return Math.min(latest, maxTime);
    }

    /** The same rule, with the events of these patients in place of those of all patients. */
    public CutRule counting(Count count) {
        List<EventTarget> own = targets.stream()
                .map(target -> new EventTarget(count, target.events(), target.argument(), target.patients()))
                .toList();
        return count.equals(Count.ALL) ? this : new CutRule(own, time, followUp, maxTime, count);
    }
}
