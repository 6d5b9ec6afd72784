package org.markertrial.impl.enrolment;

import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.impl.pipeline.Accrual;
import org.markertrial.impl.pipeline.Enrolment;
import org.markertrial.impl.pipeline.PatientRows;
import org.markertrial.impl.pipeline.Patients;
import org.markertrial.impl.random.Categorical;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.Population;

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
    public void arrive(int patient, Draws draws) {
        int kind = kindOf.draw(draws);
        patients.cell[patient] = cell[kind];
        patients.truth[patient] = truth[kind];
        if (staggered) {
            patients.entry[patient] = accrual.entryOf(n * draws.uniform());
        }
    }

    @Override
    public GeneratedTrial list(PatientRows rows, boolean withArms, Draws draws) {
        return rows.shuffled(withArms, draws);
    }
}
