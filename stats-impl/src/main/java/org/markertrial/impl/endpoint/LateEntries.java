package org.markertrial.impl.endpoint;

import java.util.function.IntConsumer;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.numerics.random.Draws;

/** Times the patients whom a larger size adds. They arrive at random at the plan's rate, once its own patients have entered and the look is over. */
public record LateEntries(Patients patients, Accrual accrual) {
    /** Brings a trial that has all its planned patients up to a {@code total}, or as near as its accrual allows. */
    public void add(int total, double lookTime, IntConsumer enrol, Draws draws) {
        int from = patients.size();
        if (total <= from) {
            return;
        }
        enrol.accept(total);
        double pause = Math.max(0, lookTime - accrual.end());
        double arrived = from;
        for (int next = from; next < total; next++) {
            arrived += draws.exponential();
            patients.entry[next] = pause + accrual.entryOf(arrived);
            if (Double.isInfinite(patients.entry[next])) {
                patients.resize(next);
                return;
            }
        }
    }
}
