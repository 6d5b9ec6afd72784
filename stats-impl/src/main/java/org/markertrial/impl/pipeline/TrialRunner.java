package org.markertrial.impl.pipeline;

import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.NotAnalysable;

/** The one loop over looks: it cuts a simulated trial's data, has them judged, and carries out the decision. */
public final class TrialRunner {
    private final SimulatedTrial trial;
    private final DecisionProcedure procedure;
    private final double[] fractions;
    private final TrialRecord record = new TrialRecord();

    private final Detail detail;
    private final int sign;
    private @Nullable AnalysisData latest;

    /** For {@link Detail#EACH_TRIAL}, every hypothesis is tested and estimated at every look, which a decision does not need. */
    public TrialRunner(
            SimulatedTrial trial, DecisionProcedure procedure, AnalysisOptions.Benefit benefit, Detail detail) {
        sign = Margin.sign(benefit);
        this.detail = detail;
        this.trial = trial;
        this.procedure = procedure;
        fractions = procedure.looks().stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Runs a new trial. The record holds until the next. */
    public TrialRecord run(Draws draws) {
        trial.start(draws);
        record.clear();
        for (int look = 0; look < fractions.length && !ended(); look++) {
            if (look > 0) {
                trial.close(record.closed());
                record.reallocation().ifPresent(trial::reallocate);
                record.selection().ifPresent(trial::select);
            }
            AnalysisData data = trial.cut(fractions[look]);
            latest = data;
            try {
                requireReached();
                procedure.decide(look, data, record, draws);
            } catch (NotAnalysable failure) {
                record.fail(failure.obstacle());
                record.end();
            }
            if (detail == Detail.EACH_TRIAL && !procedure.hypotheses(look).isEmpty()) {
                record.add(new TrialRecord.Look(
                        trial.time(),
                        procedure.hypotheses(look).stream()
                                .map(hypothesis -> finding(hypothesis, data.endpoint(hypothesis.endpoint())))
                                .toList()));
            }
        }
        return record;
    }

    /** Reports on the trial that was last run. */
    public void measure(ObjDoubleConsumer<Simulation.Measure> measures) {
        trial.measure(measures);
        procedure.measure(Objects.requireNonNull(latest), record, measures);
    }

    private boolean ended() {
        return record.ended() || (record.settled() && detail != Detail.CLAIMS);
    }

    private TrialRecord.Finding finding(Hypothesis hypothesis, AnalysisData data) {
        OptionalDouble estimate = computed(() -> hypothesis.estimate(data));
        return new TrialRecord.Finding(
                hypothesis.claim(),
                hypothesis.name(),
                data.patients(hypothesis.population()),
                data.events(hypothesis.population()),
                computed(() -> hypothesis.statistic(data, sign, record)),
                data.inHazardRatios() ? estimate.stream().map(Math::exp).findAny() : estimate,
                hypothesis.rejected(record));
    }

    private static OptionalDouble computed(Supplier<OptionalDouble> figure) {
        try {
            return figure.get();
        } catch (NotAnalysable tooFew) {
            return OptionalDouble.empty();
        }
    }

    /** Takes a new trial to its final analysis, making only the looks that adapt it. */
    public TrialRecord complete(Draws draws) {
        if (procedure.reallocates()) {
            run(draws);
        } else {
            trial.start(draws);
            trial.cut(1);
        }
        requireReached();
        return record;
    }

    private void requireReached() {
        if (!trial.reached()) {
            throw new NotAnalysable(NotAnalysable.Obstacle.EVENTS_NOT_REACHED);
        }
    }
}
