package org.markertrial.impl.analyze;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.markertrial.api.data.InterimLook;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.TrialPlan;

/** Where a real trial stands among its looks. Amounts of information are named as in {@link TrialPlan#tracked}. */
public interface LookHistory {
    /**
     * A look that is still to come.
     *
     * @param planLook its place in the plan, from 1
     * @param timers the hypotheses whose information it waits for
     */
    record Future(int planLook, Map<String, Double> amounts, List<Integer> timers, boolean last) {}

    Analysable plan();

    InterimLook given();

    default Variances variances() {
        return new Variances(plan(), given());
    }

    /** The present look, counted from 0. */
    int now();

    /** Whether it is the final analysis. */
    boolean last();

    /** Each hypothesis's looks up to the present one. */
    Information information();

    /** Where the hypotheses stand after a look, as far as that has been decided. */
    Progress progress(int look);

    /** The information that is planned for the end, where it is known. */
    Map<String, Double> planned();

    Map<String, Double> reached();

    /** The {@link Sets set} of the hypotheses that have had their last look, although they can still be rejected. */
    default int finished() {
        return 0;
    }

    /** Whether a hypothesis went on although its statistic at an earlier look counts as a crossing. */
    default boolean crossedEarlier(int hypothesis) {
        return false;
    }

    default boolean over(Progress progress) {
        return plan().closed(progress, finished()).equals(Cells.ALL);
    }

    /** {@code reachable} is the information at the end, if that is not as planned. There are none if the plan does not say what they will have. */
    List<Future> future(Progress progress, Map<String, Double> reachable);

    /** Each hypothesis's looks to the end of the trial. */
    Information information(Progress progress, List<Future> future);

    /** The statistics so far that a later look may test again, with room for so many looks in all. */
    default ScoreTable past(int looks) {
        return new ScoreTable(plan(), looks);
    }

    /** The next look, without what this one decides. */
    InterimLook next();

    /** The information now, if all of it grew by one factor. */
    default Map<String, Double> grown(double factor) {
        return reached().entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, each -> factor * each.getValue()));
    }

    /** A hypothesis's part of some amounts; NaN if it is not among them. */
    default double amount(Hypothesis hypothesis, Map<String, Double> amounts) {
        return plan().amount(hypothesis, amounts);
    }
}
