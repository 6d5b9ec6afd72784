package org.markertrial.impl.endpoint.survival;

import java.util.function.IntConsumer;
import org.markertrial.api.Limits;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.LateEntries;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.numerics.random.Draws;

/**
 * Cuts a survival trial by its {@link CutRule}. An interim look comes at its share of the events that are expected at the
 * final cut, and never after that cut.
 */
public final class SurvivalCut implements DataCut {
    private final Patients patients;
    private final SurvivalOutcomes outcomes;
    private final SurvivalProcess process;
    private final CutRule rule;
    private final double plannedEvents;

    /** Whether the trial goes on enrolling until it can reach its events. */
    private final boolean openEnded;

    private double now;

    public SurvivalCut(SurvivalAsymptotics model, boolean openEnded, Patients patients, SurvivalOutcomes outcomes) {
        this.patients = patients;
        this.outcomes = outcomes;
        this.openEnded = openEnded;
        process = model.process();
        rule = model.rule();
        plannedEvents = model.plannedEvents();
    }

    @Override
    public Moment reach(int look, double fraction, IntConsumer enrol, Draws draws) {
        if (patients.size() == 0) {
            now = 0;
            enrol.accept((int) process.n);
            enrolUntilEnough(plannedEvents, enrol, draws);
        }
        long events = Math.max(1, Solve.ceiling(fraction * plannedEvents));
        if (fraction > 1) {
            new LateEntries(patients, process.accrual)
                    .add(DataCut.enrolledBy(fraction, (int) process.n), now, enrol, draws);
            enrolUntilEnough((double) events, enrol, draws);
        }
        now = fraction < 1
                ? interim(events)
                : fraction == 1
                        ? last()
                        : Math.min(rule.maxTime(), Math.max(last(), outcomes.timeOf(events, rule.counted())));
        return new Moment(now, rule.targets().isEmpty() || Double.isFinite(now));
    }

    private double last() {
        double accrualEnd =
                process.population.hasQuotas() ? patients.entry[patients.size() - 1] : process.accrual.end();
        return rule.timeOf(accrualEnd, target -> outcomes.timeOf(target.events(), target.count()));
    }

    private double interim(long events) {
        // The final cut cannot come first if it waits for at least these events, and finding it takes time.
        boolean sooner = !rule.targets().isEmpty()
                && events <= rule.targets().get(rule.targets().size() - 1).events();
        return Math.min(outcomes.timeOf(events, rule.counted()), sooner ? rule.maxTime() : last());
    }

    /** If the trial is open-ended, adds patients, who arrive at random at the last rate of accrual, until some events can be reached. */
    private void enrolUntilEnough(double wanted, IntConsumer enrol, Draws draws) {
        if (!openEnded) {
            return;
        }
        Count counted = rule.counted();
        int events = 0;
        for (int i = 0; i < patients.size(); i++) {
            events += outcomes.willFail(i, counted);
        }
        for (double arrived = patients.size(); events < wanted && patients.size() < Limits.PATIENTS; ) {
            int next = patients.size();
            enrol.accept(next + 1);
            arrived += draws.exponential();
            patients.entry[next] = process.accrual.entryOf(arrived);
            if (Double.isInfinite(patients.entry[next])) {
                // Accrual has closed.
                patients.resize(next);
                return;
            }
            events += outcomes.willFail(next, counted);
        }
    }
}
