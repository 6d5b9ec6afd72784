package org.markertrial.impl.plan;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.SizeChance;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.simulate.Counter;
import org.markertrial.impl.simulate.trial.Detail;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.ResizeFinding;

/** What a rule for the size does to a planned trial, which only simulation shows. */
record ResizedTrials(Resizing resizing, int n, Counter trials) {
    /** Empty if the plan has no such rule. */
    static Optional<ResizedTrials> of(Study study, TrialSize size, SizeOptions options, Execution execution) {
        return Resizing.of(study.plan())
                .map(resizing -> new ResizedTrials(
                        resizing,
                        (int) study.model(size, false).n(),
                        study.run(size, options.trials(), options.seed(), Detail.AVERAGES, execution)));
    }

    List<SizeChance> rows() {
        return trials.sizes(n);
    }

    /** {@code number} counts a result's sizes from 1. */
    ExpectedSize expected(int number) {
        return new ExpectedSize(
                ExpectedSize.Under.ALTERNATIVE,
                Objects.requireNonNull(trials.mean(Simulation.Measure.PATIENTS)),
                trials.mean(Simulation.Measure.EVENTS),
                trials.mean(Simulation.Measure.DURATION),
                trials.chances().endedEarly(),
                number);
    }

    Finding outcome() {
        return new ResizeFinding.Simulated(
                rows(), trials.chances().trials(), resizing.rule().max());
    }
}
