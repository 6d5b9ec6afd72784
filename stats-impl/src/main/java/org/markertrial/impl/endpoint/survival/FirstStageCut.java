package org.markertrial.impl.endpoint.survival;

import java.util.function.IntConsumer;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.numerics.random.Draws;

/** Cuts a trial's first stage at a share of a fixed number of events, but not before all its patients have entered. */
public record FirstStageCut(SurvivalAsymptotics model, int events, Patients patients, SurvivalOutcomes outcomes)
        implements DataCut {
    @Override
    public Moment reach(int look, double fraction, IntConsumer enrol, Draws draws) {
        if (patients.size() == 0) {
            enrol.accept((int) model.n());
        }
        long wanted = Solve.ceiling(fraction * events);
        return new Moment(Math.max(model.accrualTime(), wanted == 0 ? 0 : outcomes.timeOf(wanted, Count.ALL)), true);
    }
}
