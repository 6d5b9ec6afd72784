package org.markertrial.impl.monitoring;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.NotAnalysable;

/** The decision procedure that follows a stopping rule through its planned looks. */
public record SequentialProcedure(
        StoppingRule rule, List<Double> looks, List<Look> boundaries, List<Hypothesis> reported)
        implements DecisionProcedure {
    /** In a planned trial, with its looks if it has any. */
    public static SequentialProcedure of(
            StoppingRule rule, @Nullable Monitoring monitoring, AsymptoticModel model, List<Hypothesis> reported) {
        return monitoring == null
                ? new SequentialProcedure(rule, List.of(1.0), List.of(Look.ONLY), reported)
                : new SequentialProcedure(
                        rule, monitoring.looks(), new PlannedLooks(rule, monitoring).looks(model), reported);
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return reported;
    }

    @Override
    public void decide(int index, AnalysisData data, TrialRecord record, Draws draws) {
        Look look = boundaries.get(index);
        Progress before = record.progress();
        DataEvidence evidence = new DataEvidence(look, before, data, null);
        Progress now = rule.advance(before, look, evidence);
        NotAnalysable untested = evidence.obstacle();
        Claim lead = rule.lead().claim();
        // Another test can make every claim before the one that was sized is reached.
        if (!now.ended(lead) && rule.over(now) && evidence.crossesIfTestable(rule.lead())) {
            now = now.crossing(lead);
        }
        record.advance(now);
        record.claim(rule.claims(now::crossed) | (now.crossed(lead) ? Claims.OWN_TEST : Claims.NONE));
        if (untested != null) {
            record.fail(untested.obstacle());
        }
        if (!look.last()) {
            stop(index, before, now, record);
        }
    }

    private void stop(int look, Progress before, Progress now, TrialRecord record) {
        for (MonitoredTest test : rule.tests()) {
            if (now.ended(test.claim()) && !before.ended(test.claim())) {
                record.stop(look, reason(test.claim(), now.crossed(test.claim())));
            }
        }
        if (!rule.over(now)) {
            record.close(rule.closed(now));
            return;
        }
        record.claim(record.claims() | Claims.ENDED_EARLY);
        if (now.ended(rule.lead().claim())) {
            record.end();
        } else {
            record.settle();
        }
    }

    /** How a simulation reports the end of a test. */
    public static Simulation.Reason reason(Claim test, boolean efficacy) {
        return switch (test) {
            case POSITIVE -> efficacy ? Simulation.Reason.POSITIVE_EFFICACY : Simulation.Reason.POSITIVE_INEFFICACY;
            case NEGATIVE -> efficacy ? Simulation.Reason.NEGATIVE_EFFICACY : Simulation.Reason.NEGATIVE_INEFFICACY;
            case OVERALL -> efficacy ? Simulation.Reason.OVERALL_EFFICACY : Simulation.Reason.OVERALL_INEFFICACY;
            default -> efficacy ? Simulation.Reason.EFFICACY : Simulation.Reason.INEFFICACY;
        };
    }
}
