package org.markertrial.impl.simulate.enrolment;

import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.PatientRows;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.random.Categorical;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.simulate.trial.Enrolment;

/**
 * Enrols patients who are independent of each other, in no order of entry. One draw gives a patient's band and arm, so
 * this serves simple randomisation alone. It must keep its draws, which released seeds rest on.
 */
public final class IndependentEnrolment implements Enrolment {
    private final Patients patients;
    private final Accrual accrual;
    private final boolean staggered;
    private final double n;
    private final Categorical kindOf;
    private final byte[] cell;
    private final byte[] truth;

    public IndependentEnrolment(Population population, int n, Accrual accrual, Patients patients) {
        this.patients = patients;
        this.accrual = accrual;
        this.n = n;
        staggered = accrual.staggered();
        kindOf = new Categorical(population.shares());
        cell = new byte[population.kinds().size()];
        truth = new byte[cell.length];
        for (int kind = 0; kind < cell.length; kind++) {
            cell[kind] = (byte) population.kinds().get(kind).cell();
            truth[kind] = (byte) population.kinds().get(kind).marker();
        }
    }

    @Override
    public void enrol(int from, int to, OutcomeModel outcomes, Draws draws) {
        double[] entry = patients.entry;
        byte[] cells = patients.cell;
        byte[] truths = patients.truth;
        for (int patient = from; patient < to; patient++) {
            int kind = kindOf.draw(draws);
            cells[patient] = cell[kind];
            truths[patient] = truth[kind];
            if (staggered) {
                entry[patient] = draws.uniform();
            }
            outcomes.draw(patient, draws);
        }
        // A loop that draws nothing is much faster, so the draws become times only now.
        for (int patient = from; staggered && patient < to; patient++) {
            entry[patient] = accrual.entryOf(n * entry[patient]);
        }
    }

    @Override
    public GeneratedTrial list(PatientRows rows, boolean withArms, Draws draws) {
        return rows.shuffled(withArms, draws);
    }
}
