package org.markertrial.impl.simulate.trial;

import java.util.function.IntConsumer;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.numerics.random.Draws;

/**
 * Makes a look when the outcomes of its share of {@code n} patients are due. Those who enter meanwhile are enrolled.
 *
 * @param delay the time from entry until an outcome is known
 */
public record ResponseCut(int n, double delay, Patients patients) implements DataCut {
    @Override
    public Moment reach(int look, double fraction, IntConsumer enrol, Draws draws) {
        int due = DataCut.enrolledBy(fraction, n);
        enrol.accept(Math.max(due, patients.size()));
        double time = due == 0 ? 0 : patients.entry[due - 1] + delay;
        while (delay > 0 && due > 0 && patients.size() < n && patients.entry[patients.size() - 1] <= time) {
            enrol.accept(patients.size() + 1);
        }
        return new Moment(time, true);
    }
}
