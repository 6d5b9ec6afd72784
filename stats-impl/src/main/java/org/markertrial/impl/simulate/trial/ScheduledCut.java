package org.markertrial.impl.simulate.trial;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.random.Draws;

/** Cuts a trial whose every analysis has conditions of its own. One comes no sooner than the one before, and no later than the last. */
public final class ScheduledCut implements DataCut {
    private final List<CutRule> cuts;
    private final Patients patients;
    private final OutcomeModel outcomes;
    private final int n;
    private final ToDoubleFunction<Patients> accrualEnd;
    private double now;
    private double end;

    public ScheduledCut(List<CutRule> cuts, Population population, int n, Patients patients, OutcomeModel outcomes) {
        this.cuts = cuts;
        this.patients = patients;
        this.outcomes = outcomes;
        this.n = n;
        double planned = new Accrual(population, n).end();
        accrualEnd = all -> population.hasQuotas() ? all.entry[n - 1] : planned;
    }

    @Override
    public Moment reach(int look, double fraction, IntConsumer enrol, Draws draws) {
        if (patients.size() == 0) {
            enrol.accept(n);
            now = 0;
            end = timeOf(cuts.size() - 1);
        }
        now = look == cuts.size() - 1 ? end : Math.max(now, Math.min(timeOf(look), end));
        return new Moment(now, Double.isFinite(now));
    }

    private double timeOf(int look) {
        return cuts.get(look)
                .timeOf(accrualEnd.applyAsDouble(patients), target -> outcomes.timeOf(target.events(), target.count()));
    }
}
