package org.markertrial.impl.simulate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.LateEntries;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.endpoint.response.ResponseOutcomes;
import org.markertrial.impl.endpoint.survival.FirstStageCut;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.endpoint.survival.SurvivalCut;
import org.markertrial.impl.endpoint.survival.SurvivalOutcomes;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Stages;
import org.markertrial.impl.simulate.enrolment.IndependentEnrolment;
import org.markertrial.impl.simulate.enrolment.SequentialEnrolment;
import org.markertrial.impl.simulate.trial.CountedTrial;
import org.markertrial.impl.simulate.trial.Enrolment;
import org.markertrial.impl.simulate.trial.JointOutcomes;
import org.markertrial.impl.simulate.trial.PatientTrial;
import org.markertrial.impl.simulate.trial.ResponseCut;
import org.markertrial.impl.simulate.trial.ScheduledCut;
import org.markertrial.impl.simulate.trial.SimulatedTrial;
import org.markertrial.impl.simulate.trial.StagedTrial;

/** Puts together the steps that generate a trial of one design, in one scenario, at one size. It has {@code cuts} if those time its analyses. */
public record TrialAssembly(
        TrialPlan plan, Allocation allocation, AsymptoticModel model, TrialSize size, List<ScheduledCut.Planned> cuts) {
    public TrialAssembly(TrialPlan plan, AsymptoticModel model, TrialSize size) {
        this(plan, plan.allocation(), model, size, List.of());
    }

    /** The same trial with a rule for each analysis, or none. */
    TrialAssembly cutAt(List<CutRule> rules, PlannedTrial planned) {
        List<ScheduledCut.Planned> dated = IntStream.range(0, rules.size())
                .mapToObj(k -> new ScheduledCut.Planned(rules.get(k), Objects.requireNonNull(planned.time(k))))
                .toList();
        return new TrialAssembly(plan, allocation, model, size, dated);
    }
    /** Whether patients are alike and independent, so that their order of entry cannot matter. The moments assume so too. */
    public boolean independent() {
        return allocation.randomization().equals(Randomization.SIMPLE)
                && model.population().scenario().factors().isEmpty()
                && size.nPositive() == null
                && endpoints() == 1
                && allocation.arms().size() == 1
                && !waits();
    }

    /** Whether a response or a measurement has a calendar, or can be lost. */
    private boolean waits() {
        TrialModel scenario = model.population().scenario();
        return !scenario.timed() && (scenario.dated() || scenario.retained() < 1);
    }

    /** Several endpoints are drawn in order of entry, so that their rows agree, and an outcome can wait for its patient. */
    private int endpoints() {
        return model.population().scenario().endpoints().size();
    }

    /** Whether trials are drawn as counts, at a cost that does not grow with their size. */
    public boolean drawsCounts() {
        TrialModel scenario = model.population().scenario();
        return scenario.endpoint() == Endpoint.BINARY && !scenario.marker().continuous() && independent();
    }

    /** Each thread needs its own. */
    SimulatedTrial newTrial() {
        if (plan.staging() == null) {
            return newTrial(0);
        }
        Stages stages = Stages.of(plan, model);
        return new StagedTrial(
                stage(Selection.BOTH, stages.first(), stages.events()),
                plan.staging().share(),
                stages.maturity(),
                selection -> stage(selection, stages.second(selection), 0));
    }

    private StagedTrial.Stage stage(Selection selection, AsymptoticModel own, int firstEvents) {
        return new StagedTrial.Stage(
                new TrialAssembly(plan, allocation.after(selection), own, size, cuts).newTrial(firstEvents),
                own.population().enrolled());
    }

    /** {@code firstEvents} are those that a first stage is followed to, and 0 for any other trial. */
    private SimulatedTrial newTrial(int firstEvents) {
        int n = (int) model.n();
        Population population = model.randomised();
        if (drawsCounts()) {
            return new CountedTrial(population, n);
        }
        Patients patients = new Patients(
                n,
                !independent(),
                population.factors().all().size(),
                allocation.arms().size() + 1);
        OutcomeModel outcomes = outcomes(population.scenario(), patients);
        Accrual accrual = new Accrual(population, n);
        DataCut cut = new ResponseCut(n, population.scenario().first().delay(), new LateEntries(patients, accrual));
        if (!cuts.isEmpty()) {
            cut = new ScheduledCut(cuts, population, n, patients, outcomes);
        } else if (model instanceof SurvivalAsymptotics survival) {
            SurvivalOutcomes times = (SurvivalOutcomes) outcomes.endpoint(0);

            cut = firstEvents > 0
                    ? new FirstStageCut(survival, firstEvents, patients, times)
                    : new SurvivalCut(survival, size.n() == null, patients, times);
        }
        Enrolment enrolment = independent()
                ? new IndependentEnrolment(population, n, accrual, patients)
                : new SequentialEnrolment(population, allocation, n, size.nPositive(), accrual, patients);
        return new PatientTrial(patients, enrolment, outcomes, cut);
    }

    private OutcomeModel outcomes(TrialModel scenario, Patients patients) {
        OutcomeModel[] models = new OutcomeModel[endpoints()];
        Map<String, SurvivalOutcomes> times = new LinkedHashMap<>();
        for (int index : JointOutcomes.order(scenario)) {
            EndpointModel endpoint = scenario.endpoints().get(index);
            Population population = model.randomised().under(scenario.alone(index));
            if (endpoint.kind() != Endpoint.SURVIVAL) {
                models[index] = new ResponseOutcomes(population, patients);
                continue;
            }
            SurvivalAsymptotics own = index == 0
                    ? (SurvivalAsymptotics) model
                    : SurvivalAsymptotics.atCut(population, model.n(), CutRule.atEnd(scenario.timeline()), false);

            SurvivalOutcomes outcomes =
                    new SurvivalOutcomes(own, plan.design().ties(), patients, times.get(endpoint.origin()));
            times.put(endpoint.name(), outcomes);
            models[index] = outcomes;
        }
        return models.length == 1 && patients.arms() == 2 ? models[0] : new JointOutcomes(scenario, List.of(models));
    }
}
