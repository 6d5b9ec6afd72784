package org.markertrial.impl.rule;

import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.markertrial.impl.model.Cells;

/** Takes a trial through a look: the design's rule, then its inefficacy boundaries, and what follows for the patients. */
public final class Monitor {
    /** More than the information that one trial has can move a boundary that spends beta, in z. */
    private static final double NEAR = 1;

    private final TrialPlan plan;
    private final StoppingBounds bounds;
    private final DecisionRule rule;
    /** The set of the hypotheses that have inefficacy boundaries. */
    private final int advised;
    /** For each look, the set of the hypotheses that have none after it. */
    private final int[] finished;

    public Monitor(StoppingBounds bounds) {
        this.bounds = bounds;
        plan = bounds.plan();
        rule = plan.rule(bounds);
        List<Hypothesis> all = plan.hypotheses();
        Information information = bounds.information();
        advised = Sets.of(IntStream.range(0, all.size())
                .filter(each ->
                        all.get(each).monitored() && all.get(each).spending().stopsForInefficacy()));
        finished = IntStream.rangeClosed(0, information.last())
                .map(look -> Sets.of(IntStream.range(0, all.size())
                        .filter(each -> all.get(each).monitored()
                                && information.looks(each).stream().allMatch(own -> own.analysis() <= look))))
                .toArray();
    }

    public StoppingBounds bounds() {
        return bounds;
    }

    public DecisionRule rule() {
        return rule;
    }

    public Progress advance(Progress before, int look, History history) {
        return advise(rule.decide(before, look, history), look, history);
    }

    /** Stops the hypotheses that lie at or below their inefficacy boundaries. */
    public Progress advise(Progress decided, int look, History history) {
        Progress now = decided;
        for (int rest = advised & ~now.rejections() & ~now.stops(); rest != 0; rest &= rest - 1) {
            int hypothesis = Integer.numberOfTrailingZeros(rest);
            LookBounds bar = bounds.bar(hypothesis, look).orElse(null);
            now = bar != null && bar.advises() && futile(hypothesis, look, bar, history)
                    ? now.stopping(hypothesis)
                    : now;
        }
        return now;
    }

    private boolean futile(int hypothesis, int look, LookBounds bar, History history) {
        SeenInformation seen = history.seen();
        if (seen == null) {
            return history.futile(hypothesis, look, bar);
        }
        if (Sets.holds(seen.finished(), hypothesis)) {
            return false;
        }
        if (plan.hypotheses().get(hypothesis).spending().inefficacySpending() == null) {
            return history.futile(hypothesis, look, bar);
        }
        return history.futile(
                        hypothesis, look, new LookBounds(bar.efficacy(), bar.inefficacy() + NEAR, bar.scale(), false))
                && new StoppingBounds(plan, seen)
                        .bar(hypothesis, look)
                        .filter(own -> history.futile(hypothesis, look, own))
                        .isPresent();
    }

    /** The patients who are neither enrolled nor followed after a look: all of them, once the trial is over. */
    public Cells closed(Progress progress, int look) {
        return closed(progress, look, finished[look]);
    }

    /** The same in a trial that may have information of its own. */
    public Cells closed(Progress progress, int look, History history) {
        return closed(progress, look, finished(look, history));
    }

    private Cells closed(Progress progress, int look, int ended) {
        return look == finished.length - 1 ? Cells.ALL : plan.closed(progress, ended);
    }

    private int finished(int look, History history) {
        SeenInformation seen = history.seen();
        return seen == null ? finished[look] : seen.finished();
    }

    /** Gives each experimental arm, with the patients who leave it alone, besides those who are {@code closed} in all the arms. */
    public void closeArms(Progress progress, int look, History history, Cells closed, ObjIntConsumer<Cells> close) {
        if (progress.stops() == 0 || closed.equals(Cells.ALL)) {
            return;
        }
        for (int arm = 1; arm <= plan.setting().arms().size(); arm++) {
            close.accept(plan.closedIn(arm, progress, finished(look, history)).without(closed), arm);
        }
    }
}
