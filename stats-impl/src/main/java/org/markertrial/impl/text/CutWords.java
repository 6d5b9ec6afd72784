package org.markertrial.impl.text;

import java.util.ArrayList;
import java.util.List;
import org.markertrial.api.Cut;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.model.TrialModel;

/**
 * Says what an analysis waits for.
 *
 * @param counted whose its plain events are, such as " in all patients", or nothing
 * @param responses the hypotheses whose counts are known outcomes, and not events
 */
public record CutWords(Cut cut, TrialModel scenario, String counted, List<String> responses) {
    private String length(double time) {
        return TimeWords.of(scenario).length("a time of", Words.number(time));
    }

    /** Such as "200 events and 6 months from the end of accrual". */
    public String conditions() {
        List<String> conditions = new ArrayList<>();
        cut.eventsOf()
                .forEach((name, events) -> conditions.add(
                        Words.count(events, responses.contains(name) ? "outcome" : "event") + " in `" + name + "`"));
        if (cut.events() != null) {
            conditions.add(Words.count(cut.events(), scenario.timed() ? "event" : "outcome") + counted);
        }
        if (cut.eventsPositive() != null) {
            conditions.add(Words.count(cut.eventsPositive(), scenario.timed() ? "event" : "outcome")
                    + " in marker-positive patients");
        }
        if (cut.time() != null) {
            conditions.add(length(cut.time()) + " from the start of accrual");
        }
        if (cut.followUp() != null) {
            conditions.add(length(cut.followUp()) + " from the end of accrual");
        }
        return Words.list(conditions, "and")
                + (cut.maxTime() == null
                        ? ""
                        : ", but comes no later than " + length(cut.maxTime()) + " from the start");
    }

    /** Whether a trial may never reach it. */
    boolean mayNeverCome() {
        return cut.maxTime() == null
                && (cut.events() != null
                        || cut.eventsPositive() != null
                        || !cut.eventsOf().isEmpty());
    }
}
