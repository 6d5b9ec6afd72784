package org.markertrial.impl.simulation;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.TrialRecord;

/** Turns trials' records into the rows of per-trial output. */
final class PerTrialRows {
    /** The heap that a row takes on its way to R, a file or another machine. */
    private static final int BYTES = 450;

    private PerTrialRows() {}

    /** Refuses, before any work, more rows than the limit or than this Java's heap can hold. */
    static void requireRoom(DecisionProcedure procedure, long trials) {
        long each = IntStream.range(0, procedure.looks().size())
                .map(look -> procedure.hypotheses(look).size())
                .sum();
        long most = Math.min(Limits.PER_TRIAL_ROWS, Runtime.getRuntime().maxMemory() / BYTES);
        Require.that(
                trials * each <= most,
                "per_trial",
                "`per_trial` could give " + trials * each + " rows, but at most " + most
                        + (most < Limits.PER_TRIAL_ROWS ? " fit in Java's memory" : " are allowed") + ". Ask for up to "
                        + most / each + " `trials` at a time, each time with another `seed`.");
    }

    /** {@code index} counts the trials from 0. */
    static void add(long index, TrialRecord record, List<Simulation.TrialRow> rows) {
        for (int look = 0; look < record.looks().size(); look++) {
            Double time = boxed(record.looks().get(look).time());
            for (TrialRecord.Finding finding : record.looks().get(look).findings()) {
                rows.add(new Simulation.TrialRow(
                        index + 1,
                        look + 1,
                        finding.claim(),
                        (int) finding.patients(),
                        finding.events().isPresent() ? (int) finding.events().getAsDouble() : null,
                        time,
                        boxed(finding.statistic()),
                        boxed(finding.estimate()),
                        finding.rejected(),
                        finding.name()));
            }
        }
    }

    private static @Nullable Double boxed(OptionalDouble value) {
        return value.isPresent() && !Double.isNaN(value.getAsDouble()) ? value.getAsDouble() : null;
    }
}
