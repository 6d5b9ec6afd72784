package org.markertrial.impl.simulate;

import java.util.function.LongUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Tally;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.rule.Monitor;
import org.markertrial.impl.rule.PatientHistory;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.SeenInformation;
import org.markertrial.impl.rule.SizeChange;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.simulate.trial.Detail;
import org.markertrial.impl.simulate.trial.SimulatedTrial;

/** The one loop over looks: it cuts a simulated trial's data, has them judged, and carries out the decision. Each thread has its own. */
final class TrialRunner {
    private final SimulatedTrial trial;
    private final TrialPlan plan;
    private final Monitor monitor;
    private final double[] fractions;
    private final PatientHistory history;
    private final Detail detail;
    private final Counter counter;
    private final ObjDoubleConsumer<Simulation.Measure> measures;
    private final TrialPlan.@Nullable Measurer measurer;
    private final boolean adapts;
    private final boolean staged;
    private final @Nullable SeenInformation seen;
    private final @Nullable SizeReview review;
    private Progress progress = Progress.START;
    private @Nullable SizeChange change;
    private @Nullable Allocation reallocation;

    TrialRunner(SimulatedTrial trial, PlannedTrial planned, Monitor monitor, Detail detail, Counter counter) {
        this.trial = trial;
        this.monitor = monitor;
        this.detail = detail;
        plan = planned.plan();
        this.counter = counter;
        measures = counter::measure;
        measurer = detail == Detail.CLAIMS ? null : plan.measurer(planned.last());
        fractions =
                planned.fractions().stream().mapToDouble(Double::doubleValue).toArray();
        review = Resizing.of(plan)
                .map(resizing -> new SizeReview(resizing, planned))
                .orElse(null);
        seen = review != null
                ? new SeenInformation(monitor.bounds(), review::whole, planned::wholeVariance)
                : plan.atCuts() ? new SeenInformation(monitor.bounds(), planned::whole, planned::wholeVariance) : null;
        history = new PatientHistory(plan, fractions.length, null, seen);
        adapts = plan.adapts();
        staged = plan.staging() != null;
    }

    /** Runs and counts a batch of trials. {@code number} gives that of each, from 0. */
    void run(long seed, long from, long to, LongUnaryOperator number) {
        for (long place = from; place < to; place++) {
            long index = number.applyAsLong(place);
            run(new Draws(seed, index), index);
            if (measurer != null) {
                trial.measure(measures);
                measurer.measure(history, progress, measures);
            }
        }
        counter.endBatch();
    }

    Tally tally() {
        return counter.tally();
    }

    private void run(Draws draws, long index) {
        trial.start(draws);
        history.start(draws);
        progress = Progress.START;
        reallocation = null;
        change = null;
        NotAnalysable failure = null;
        for (int look = 0; ; look++) {
            Observation data = trial.cut(look, change == null ? fractions[look] : change.factor());
            boolean last = look == fractions.length - 1;
            history.observe(look, last, data);
            if (seen != null) {
                seen.add(look, data, progress, history::weighting);
            }
            Progress before = progress;
            try {
                decide(look);
            } catch (NotAnalysable obstacle) {
                failure = obstacle;
            }
            if (detail == Detail.EACH_TRIAL) {
                PerTrialRows.add(index, look, plan, progress, history, data, trial.time(), counter.rows());
            }
            Cells closed = failure == null ? monitor.closed(progress, look, history) : Cells.ALL;
            // A run that only counts claims goes on until the test that was sized has ended, to find its power.
            if (closed.equals(Cells.ALL)
                    && failure == null
                    && !last
                    && detail == Detail.CLAIMS
                    && plan.sharesClaim()
                    && !progress.ended(0)) {
                closed = Cells.NONE;
            }
            counter.chances().add(look, before, progress, closed, 1);
            if (closed.equals(Cells.ALL)) {
                break;
            }
            closeArms(look, closed);
            carryOut(closed);
            if (review != null && look == review.look()) {
                change = review.decide(progress, data);
                history.weigh(review.weightings(progress, data));
            }
        }
        if (review != null) {
            counter.resized(change == null ? Resize.Decision.STOPPED : change.decision(), review.served(progress));
        }
        counter.end(failure != null ? failure : history.obstacle(), reallocation);
    }

    private void decide(int look) {
        if (!trial.reached()) {
            throw new NotAnalysable(NotAnalysable.Obstacle.EVENTS_NOT_REACHED);
        }
        progress = monitor.advance(progress, look, history);
        if (plan.sharesClaim() && !progress.ended(0) && plan.over(progress)) {
            progress = monitor.bounds()
                            .crosses(
                                    0,
                                    look,
                                    history,
                                    efficacy -> history.passesIfTestable(0, new CriticalValue(efficacy, 1)))
                    ? progress.rejecting(0)
                    : progress;
        }
        if (adapts && look == 0) {
            reallocation = monitor.rule().reallocation(look, history).orElse(null);
            if (staged) {
                counter.chances().select(Staging.selection(progress), 1);
            }
        }
    }

    private void closeArms(int look, Cells closed) {
        monitor.closeArms(progress, look, history, closed, (own, arm) -> {
            counter.chances().close(look, arm, own, 1);
            trial.close(own, arm);
        });
    }

    private void carryOut(Cells closed) {
        trial.close(closed, 0);
        if (reallocation != null) {
            trial.reallocate(reallocation);
        }
        if (staged) {
            trial.select(Staging.selection(progress));
        }
    }

    /** Takes a new trial to its final analysis, making only the looks that adapt it, and gives what it selected if anything. */
    @Nullable
    Selection complete(Draws draws) {
        if (adapts) {
            run(draws, 0);
        } else {
            trial.start(draws);
            trial.cut(fractions.length - 1, 1);
        }
        return staged ? Staging.selection(progress) : null;
    }
}
