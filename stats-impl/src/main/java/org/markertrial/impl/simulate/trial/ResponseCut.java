package org.markertrial.impl.simulate.trial;

import java.util.function.IntConsumer;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.LateEntries;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.numerics.random.Draws;

/** Makes a look when the outcomes of its share of the planned patients are due. Those who enter meanwhile are enrolled. */
public final class ResponseCut implements DataCut {
    private final int n;
    private final double delay;
    private final Patients patients;
    private final LateEntries late;
    private double now;

    /** {@code delay} is the time from entry until an outcome is known. */
    public ResponseCut(int n, double delay, LateEntries late) {
        this.n = n;
        this.delay = delay;
        this.late = late;
        patients = late.patients();
    }

    @Override
    public Moment reach(int look, double fraction, IntConsumer enrol, Draws draws) {
        double before = patients.size() == 0 ? 0 : now;
        int wanted = DataCut.enrolledBy(fraction, n);
        enrol.accept(Math.max(Math.min(wanted, n), patients.size()));
        late.add(wanted, before, enrol, draws);
        int due = Math.min(wanted, patients.size());
        now = due == 0 ? 0 : patients.entry[due - 1] + delay;
        while (delay > 0 && due > 0 && patients.size() < n && patients.entry[patients.size() - 1] <= now) {
            enrol.accept(patients.size() + 1);
        }
        return new Moment(now, true);
    }
}
