package org.markertrial.impl.simulate;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.PatientHistory;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.TestStatistic;
import org.markertrial.impl.rule.TrialPlan;

/** Makes the rows of per-trial output. Every claim is tested and estimated at every look, which a decision does not need. */
final class PerTrialRows {
    /** The heap that a row takes on its way to R, a file or another machine. */
    private static final int BYTES = 450;

    private PerTrialRows() {}

    /** Refuses, before any work, more rows than the limit or than this Java's heap can hold. */
    static void requireRoom(TrialPlan plan, int looks, long trials) {
        long each = IntStream.range(0, looks)
                .map(look -> plan.shown(look, Progress.START).size())
                .sum();
        long most = Math.min(Limits.PER_TRIAL_ROWS, Runtime.getRuntime().maxMemory() / BYTES);
        Require.that(
                trials * each <= most,
                "per_trial",
                "`per_trial` could give " + trials * each + " rows, but at most " + most
                        + (most < Limits.PER_TRIAL_ROWS ? " fit in Java's memory" : " are allowed") + ". Ask for up to "
                        + most / each + " `trials` at a time, each time with another `seed`.");
    }

    /** The trial's {@code index} and the {@code look} count from 0. */
    static void add(
            long index,
            int look,
            TrialPlan plan,
            Progress progress,
            PatientHistory history,
            Observation cut,
            OptionalDouble time,
            List<Simulation.TrialRow> rows) {
        for (Claim claim : plan.shown(look, progress)) {
            AnalysisData data = cut.comparison(claim.comparison());
            OptionalDouble events = data.events(claim.population());
            rows.add(new Simulation.TrialRow(
                    index + 1,
                    look + 1,
                    claim.id(),
                    (int) data.patients(claim.population()),
                    events.isPresent() ? (int) events.getAsDouble() : null,
                    time.isPresent() ? time.getAsDouble() : null,
                    computed(claim, tested -> {
                        int place = plan.place(tested.id());
                        return place >= 0 && history.weighting(place) != null
                                ? history.weighted(place, tested.test().z(data))
                                : plan.statistic(tested, look, progress, cut);
                    }),
                    computed(claim, tested -> estimate(tested.test(), data)),
                    claim.made().test(progress.rejections())));
        }
    }

    private static double estimate(TestStatistic test, AnalysisData data) {
        boolean ratio = data.countsEvents() && Measures.ratio(Measures.of(test.survivalTest()));
        return ratio ? Math.exp(test.estimate(data)) : test.estimate(data);
    }

    private static @Nullable Double computed(Claim claim, ToDoubleFunction<Hypothesis> figure) {
        try {
            double value = claim.hypothesis() == null ? Double.NaN : figure.applyAsDouble(claim.hypothesis());
            return Double.isNaN(value) ? null : value;
        } catch (NotAnalysable tooFew) {
            return null;
        }
    }
}
