package org.markertrial.impl.endpoint;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.Cut;
import org.markertrial.api.TrialSize;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.model.Cells;

/**
 * When a survival trial is analysed: at the first moment when all its conditions hold, and no later than {@code maxTime}.
 *
 * @param time the least time since accrual began
 * @param followUp the least time since accrual ended; minus infinity if accrual need not have ended
 * @param counted the patients whose events time any interim looks: the positives, if the rule counts their events
 */
public record CutRule(List<EventTarget> targets, double time, double followUp, double maxTime, Cells counted) {

    /** A number of events in some patients, and the argument that asked for it. */
    public record EventTarget(Cells cells, int events, String argument) {}

    /** At the end of the scenario's follow-up; if it has none, when nobody is left to follow. */
    public static CutRule atEnd(Timeline timeline) {
        double followUp = Objects.requireNonNullElse(timeline.followUp(), Double.POSITIVE_INFINITY);
        return new CutRule(List.of(), 0, followUp, Double.POSITIVE_INFINITY, Cells.ALL);
    }

    /** At a time from the start of accrual, which may be infinite. */
    public static CutRule at(double time) {
        return new CutRule(List.of(), time, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Cells.ALL);
    }

    /** The rule that a size gives, if it gives one. */
    public static Optional<CutRule> of(TrialSize size) {
        if (size.events() != null || size.eventsPositive() != null) {
            return Optional.of(of(new Cut(size.events(), size.eventsPositive(), null, null, null)));
        }
        return Optional.ofNullable(size.cut()).map(CutRule::of);
    }

    private static CutRule of(Cut cut) {
        List<EventTarget> targets = new ArrayList<>();
        if (cut.events() != null) {
            targets.add(new EventTarget(Cells.ALL, cut.events(), "events"));
        }
        if (cut.eventsPositive() != null) {
            targets.add(new EventTarget(Cells.POSITIVE, cut.eventsPositive(), "events_positive"));
        }
        return new CutRule(
                targets,
                Objects.requireNonNullElse(cut.time(), 0.0),
                Objects.requireNonNullElse(cut.followUp(), Double.NEGATIVE_INFINITY),
                Objects.requireNonNullElse(cut.maxTime(), Double.POSITIVE_INFINITY),
                cut.eventsPositive() == null ? Cells.ALL : Cells.POSITIVE);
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
    public CutRule counting(Cells cells) {
        List<EventTarget> own = targets.stream()
                .map(target -> new EventTarget(cells, target.events(), target.argument()))
                .toList();
        return cells.equals(Cells.ALL) ? this : new CutRule(own, time, followUp, maxTime, cells);
    }
}
