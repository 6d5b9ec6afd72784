package org.markertrial.impl.rule;

import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.impl.model.Cells;

/** Takes a trial through a look: the design's rule, then its inefficacy boundaries, and what follows for the patients. */
public final class Monitor {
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
            now = bar != null && bar.advises() && history.futile(hypothesis, look, bar)
                    ? now.stopping(hypothesis)
                    : now;
        }
        return now;
    }

    /** The patients who are neither enrolled nor followed after a look: all of them, once the trial is over. */
    public Cells closed(Progress progress, int look) {
        return look == finished.length - 1 ? Cells.ALL : plan.closed(progress, finished[look]);
    }
}
