package org.markertrial.impl.simulate.trial;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.LateEntries;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.numerics.random.Draws;

/** Cuts a trial whose every analysis has conditions of its own. One comes no sooner than the one before, and no later than the last.
 * Events that would be counted in closed patients give way to the date at which their analysis was expected. */
public final class ScheduledCut implements DataCut {
    /** An analysis's rule, and when the plan expects it. */
    public record Planned(CutRule rule, double time) {}

    private final List<Planned> cuts;
    private final Set<Count> closed = new HashSet<>();
    private final Patients patients;
    private final OutcomeModel outcomes;
    private final int n;
    private final ToDoubleFunction<Patients> accrualEnd;
    private final LateEntries late;
    private double factor;
    private double now;
    private double end;

    public ScheduledCut(List<Planned> cuts, Population population, int n, Patients patients, OutcomeModel outcomes) {
        this.cuts = cuts;
        this.patients = patients;
        this.outcomes = outcomes;
        this.n = n;
        late = new LateEntries(patients, new Accrual(population, n));
        double planned = late.accrual().end();
        accrualEnd = all -> population.hasQuotas() || all.size() > n ? all.entry[all.size() - 1] : planned;
    }

    @Override
    public Moment reach(int look, double fraction, IntConsumer enrol, Draws draws) {
        if (patients.size() == 0) {
            enrol.accept(n);
            now = 0;
            factor = 1;
            closed.clear();
            end = timeOf(cuts.size() - 1);
        }
        if (fraction > 1) {
            factor = fraction;
            late.add(DataCut.enrolledBy(factor, n), now, enrol, draws);
            end = timeOf(cuts.size() - 1);
        }
        now = Math.max(now, look == cuts.size() - 1 ? end : Math.min(timeOf(look), end));
        return new Moment(now, Double.isFinite(now));
    }

    @Override
    public void close(Cells cells, int arm) {
        if (cells.size() > 0
                && closed.addAll(cuts.stream()
                        .flatMap(cut -> cut.rule.targets().stream())
                        .map(CutRule.EventTarget::count)
                        .filter(count -> count.meets(cells, arm))
                        .toList())) {
            end = timeOf(cuts.size() - 1);
        }
    }

    private double timeOf(int look) {
        Planned cut = cuts.get(look);
        return cut.rule.timeOf(
                accrualEnd.applyAsDouble(patients),
                target -> closed.contains(target.count())
                        ? cut.time
                        : outcomes.timeOf(Solve.ceiling(factor * target.events() - 0.5), target.count()));
    }
}
