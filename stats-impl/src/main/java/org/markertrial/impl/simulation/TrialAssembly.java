package org.markertrial.impl.simulation;

import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.impl.enrolment.ArmRandomizer;
import org.markertrial.impl.enrolment.IndependentEnrolment;
import org.markertrial.impl.enrolment.SequentialEnrolment;
import org.markertrial.impl.pipeline.Accrual;
import org.markertrial.impl.pipeline.DataCut;
import org.markertrial.impl.pipeline.Enrolment;
import org.markertrial.impl.pipeline.OutcomeModel;
import org.markertrial.impl.pipeline.PatientTrial;
import org.markertrial.impl.pipeline.Patients;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.pipeline.Randomizer;
import org.markertrial.impl.pipeline.SimulatedTrial;
import org.markertrial.impl.response.CountedTrial;
import org.markertrial.impl.response.ResponseOutcomes;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.survival.SurvivalCut;
import org.markertrial.impl.survival.SurvivalOutcomes;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Population;

/** Puts together the steps that generate a trial of one design, in one scenario, at one size. */
public record TrialAssembly(Pipeline pipeline, AsymptoticModel model, TrialSize size) {
    /** Whether patients are alike and independent, so that their order of entry cannot matter. The moments assume so too. */
    public boolean independent() {
        return pipeline.allocation().randomization().equals(Randomization.SIMPLE)
                && model.population().scenario().factors().isEmpty()
                && size.nPositive() == null;
    }

    /** Whether trials are drawn as counts, at a cost that does not grow with their size. */
    public boolean drawsCounts() {
        return model.population().scenario() instanceof BinaryScenario && independent();
    }

    /** Each thread needs its own. */
    SimulatedTrial newTrial() {
        int n = (int) model.n();
        Population population = model.population();
        if (drawsCounts()) {
            return new CountedTrial(population, n);
        }
        Patients patients =
                new Patients(n, !independent(), population.factors().all().size());
        if (model instanceof SurvivalAsymptotics survival) {
            SurvivalOutcomes outcomes = new SurvivalOutcomes(survival, pipeline.ties(), patients);
            return assemble(
                    patients,
                    survival.accrual(),
                    outcomes,
                    new SurvivalCut(survival, size.n() == null, patients, outcomes));
        }
        return assemble(patients, Accrual.AT_ONCE, new ResponseOutcomes(population, patients), DataCut.byPatients(n));
    }

    private SimulatedTrial assemble(Patients patients, Accrual accrual, OutcomeModel outcomes, DataCut cut) {
        Population population = model.population();
        int n = (int) model.n();
        Enrolment enrolment = independent()
                ? new IndependentEnrolment(population, n, accrual, patients)
                : new SequentialEnrolment(population, n, size.nPositive(), accrual, patients);
        Randomizer randomizer = independent()
                ? Randomizer.AS_DRAWN
                : new ArmRandomizer(pipeline.allocation(), population.factors(), patients);
        return new PatientTrial(patients, enrolment, randomizer, outcomes, cut);
    }
}
