package org.markertrial.impl.analyze;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.Resized;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Resize;
import org.markertrial.impl.analyze.calendar.BlindedSize;
import org.markertrial.impl.analyze.calendar.RealTrial;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Promise;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.SizeChange;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.rule.Walk;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.ResizeFinding;

/**
 * Applies a plan's rule for its size at a real trial's last interim look (docs/methods-resizing.md, "A real trial").
 *
 * @param progress where the hypotheses stand if no advice to stop is followed
 */
record RealResize(Resizing resizing, RealLook look, LookHistory history, Progress progress) {
    /** The decision, and what the final analysis needs of it, if anything. */
    record Outcome(Resize resize, @Nullable Resized resized) {}

    /** {@code reachable} is the information at the end, if that falls short of the plan. Empty at any other look. */
    Optional<Outcome> decide(@Nullable RealTrial trial, Map<String, Double> reachable) {
        boolean due = (resizing.plan().byHypothesis() || resizing.plan().atCuts())
                ? history.now() >= resizing.look()
                : (resizing.due(history.reached(), history.planned())
                        || history.future(progress, reachable).size() == 1);
        look.narrative().say(resizing.words());
        if (!due) {
            look.narrative().say(Remark.RESIZE_NOT_YET);
            return Optional.empty();
        }
        Optional<Outcome> outcome = resizing.rule().blinded() ? blinded(trial) : Optional.of(promising(reachable));
        outcome.ifPresent(own -> look.narrative().say(new ResizeFinding.Decided(own.resize, false)));
        return outcome;
    }

    private boolean pending(int place) {
        return Sets.holds(resizing.plan().pending(progress, history.finished()), place);
    }

    private double reached(Hypothesis own) {
        return history.amount(own, history.reached());
    }

    private Optional<Outcome> blinded(@Nullable RealTrial trial) {
        if (trial == null) {
            look.narrative().say(Remark.RESIZE_NEEDS_PATIENTS);
            return Optional.empty();
        }
        if (!pending(resizing.place())) {
            return Optional.of(new Outcome(result(SizeChange.NONE, 1), null));
        }
        return new BlindedSize(resizing, trial, history.planned(), look.narrative())
                .decide()
                .map(resize -> new Outcome(
                        resize,
                        resize.factor() == 1
                                ? null
                                : new Resized(
                                        0,
                                        resize.factor(),
                                        resize.information() / reached(resizing.served()),
                                        resize.n(),
                                        List.of())));
    }

    private Outcome promising(Map<String, Double> reachable) {
        Hypothesis served = resizing.served();
        int pending = resizing.plan().pending(progress, history.finished());
        List<Hypothesis> open = Sets.members(pending)
                .mapToObj(resizing.plan().hypotheses()::get)
                .toList();
        Hypothesis pacing = resizing.plan().hypotheses().get(resizing.pacing(pending));
        double planned = history.amount(pacing, history.planned());
        Require.that(
                planned > 0 && reached(pacing) > 0,
                "planned",
                "The rule for the size needs the information that `" + pacing.id()
                        + "` has now, and is to have in the end. Give the look its size as `planned`.");
        double share = Math.min(reached(pacing) / planned, 1 - Monitoring.LEAST_GAP);
        List<Resized.Seen> seen =
                open.stream().flatMap(own -> seen(own).stream()).toList();
        double reach = reach(pacing, reachable);
        SizeChange change = seen.stream()
                .filter(own -> own.claim().equals(served.id()))
                .findFirst()
                .map(own -> resizing.promising(Promise.of(own.z(), share, critical()), reach))
                .orElse(SizeChange.NONE);
        Resize resize = result(change, reach);
        return new Outcome(
                resize,
                new Resized(share, change.factor(), Math.max(1, change.factor() * reach / share), resize.n(), seen));
    }

    /** The share of its planned information that the planned patients are expected to give a test. A survival trial waits for no more than its planned events. */
    private double reach(Hypothesis test, Map<String, Double> reachable) {
        double planned = history.amount(test, history.planned());
        double most = reachable.isEmpty() ? 1 : Math.min(1, history.amount(test, reachable) / planned);
        if (most < 1 || resizing.patients(null, history.planned()) == null) {
            return most;
        }
        List<Tracked> all = resizing.plan().widest(test);
        double atRateSoFar =
                reached(test) / planned * Tracked.sum(all, history.planned()) / Tracked.sum(all, history.reached());
        return history.given().recruitment().n() == null ? atRateSoFar : Math.max(1, atRateSoFar);
    }

    private Resize result(SizeChange change, double reach) {
        double planned = history.amount(resizing.served(), history.planned());
        return resizing.result(
                change,
                resizing.patients(history.given().recruitment().n(), history.planned()),
                planned,
                change.factor() == 1 && reach <= 1 ? planned : change.factor() * reach * planned);
    }

    private double critical() {
        List<LookHistory.Future> future = history.future(progress, Map.of());
        return resizing.critical(new StoppingBounds(
                resizing.plan(), history.information(progress, future.subList(future.size() - 1, future.size()))));
    }

    /** A test that these patients cannot give has nothing to weigh. One that is merely left out would lose its level. */
    private Optional<Resized.Seen> seen(Hypothesis own) {
        double z = history.past(history.now() + 1).z(resizing.plan().place(own.id()), history.now());
        try {
            z = Double.isNaN(z) ? look.data(own).map(own.test()::z).orElse(z) : z;
        } catch (NotAnalysable tooFew) {
            z = Double.NaN;
        }
        boolean known = !Double.isNaN(z) && reached(own) > 0;
        Require.that(
                known || look.hasPatients(own),
                "results",
                "The final test of `" + own.id()
                        + "` weighs what it shows at this look, so it needs its result here, with its events or patients.");
        return known
                ? Optional.of(new Resized.Seen(
                        own.id(), Math.max(-Walk.FAR * 5, Math.min(Walk.FAR * 5, z)), reached(own)))
                : Optional.empty();
    }
}
