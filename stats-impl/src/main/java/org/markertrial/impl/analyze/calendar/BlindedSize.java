package org.markertrial.impl.analyze.calendar;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.markertrial.api.result.Resize;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.SizeChange;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/**
 * Applies a blinded rule for the size to a real trial (docs/methods-resizing.md, "The blinded rule"). A blinded view
 * and an analysis both use it, and it reads no arm in either.
 */
public final class BlindedSize {
    private final Resizing resizing;
    private final RealTrial trial;
    private final Map<String, Double> planned;
    private final Hypothesis served;
    private final Count count;
    private final Narrative narrative;

    /** {@code planned} is the final information, under the names of {@link TrialPlan#tracked}. */
    public BlindedSize(Resizing resizing, RealTrial trial, Map<String, Double> planned, Narrative narrative) {
        this.resizing = resizing;
        this.trial = trial.blinded();
        this.planned = planned;
        this.narrative = narrative;
        served = resizing.served();
        count = trial.plan.count(served);
    }

    /** Empty, with a word on why, if the data or the plan cannot say. */
    public Optional<Resize> decide() {
        double own = trial.plan.amount(served, planned);
        double expected = trial.has(count) ? expected() : Double.NaN;
        double needed = resizing.rule().stdError() == null
                ? own
                : trial.has(count) ? resizing.needed(unitVariance()) : Double.NaN;
        if (!(expected > 0 && needed > 0 && Double.isFinite(expected + needed))) {
            narrative.say(Remark.RESIZE_NEEDS_PLAN);
            return Optional.empty();
        }
        narrative.show(
                served.id() + ": information that the planned trial is expected to give; that needed",
                expected,
                needed);
        SizeChange change = resizing.blinded(needed, expected);
        double before = own > 0 ? own : expected;
        // A survival trial can wait for its planned events, however long they take.
        double after = change.factor() == 1
                ? before
                : Math.max(change.factor() * expected, trial.on(count).survival() ? before : 0);
        return Optional.of(resizing.result(change, resizing.patients(trial.recruitment.n(), planned), before, after));
    }

    private double unitVariance() {
        Participants patients = trial.on(count);
        return resizing.unitVariance(patients::outcomes, patients::variance);
    }

    /** What the planned patients are expected to give the served test, by the end of the planned follow-up. */
    private double expected() {
        Growing growing = trial.growing(count);
        boolean survival = growing.patients().survival();
        boolean foreseen = trial.recruitment.n() != null && trial.plan.staging() == null;
        TrialClock clock = trial.clock;
        double end =
                foreseen && survival && clock != null ? growing.untilFull(0) + clock.plannedFollowUp() : Double.NaN;
        if (foreseen && (!survival || Double.isFinite(end))) {
            return survival ? growing.after(Math.max(0, end)) : growing.most();
        }
        if (survival) {
            narrative.say(Remark.RESIZE_BY_PREVALENCE_ALONE);
        }
        List<Tracked> all = trial.plan.widest(served);
        return growing.seen()
                * Tracked.sum(all, planned)
                / all.stream()
                        .mapToDouble(each ->
                                growing.patients().information(trial.plan.count(each.comparison(), each.cells())))
                        .sum();
    }
}
