package org.markertrial.impl.simulate.enrolment;

import java.util.Arrays;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;

/**
 * Randomises by a design's {@link Allocation}: first to a strategy arm, if it has two, and then to a treatment, unless the
 * marker decides that. Each of the two randomisations keeps its own balance.
 */
final class ArmRandomizer {
    private final Patients patients;
    private final boolean guides;
    private final Coin unguided;
    private final Coin treated;
    /** The cells in which each band's controls are recorded in the unguided arm. */
    private final int[] controlCells = new int[Band.MOST + 1];

    ArmRandomizer(Allocation allocation, Factors factors, Patients patients) {
        this.patients = patients;
        guides = allocation.unguided() < 1;
        unguided = Coin.of(allocation.randomization(), factors, patients, allocation.unguided());
        // Only a reverse arm treats the marker groups differently, and it treats exactly those who are not positive.
        treated = allocation.positivesTreated() == allocation.negativesTreated()
                ? Coin.of(
                        allocation.randomization(),
                        factors,
                        patients,
                        allocation.arms().stream()
                                .mapToDouble(share -> share * allocation.positivesTreated())
                                .toArray())
                : (patient, draws) -> patients.band[patient] != Band.POSITIVE.index() ? 1 : 0;
        Arrays.setAll(controlCells, band -> allocation.cell(Band.numbered(band), false, false));
    }

    /** Begins a new trial. */
    void start() {
        unguided.start();
        treated.start();
    }

    /** Sets the patient's cell and arm. */
    void assign(int patient, Draws draws) {
        int band = patients.band[patient];
        boolean guided = guides && unguided.toss(patient, draws) == 0;
        int arm = guided ? (band == Band.POSITIVE.index() ? 1 : 0) : treated.toss(patient, draws);
        patients.arm[patient] = (byte) arm;
        patients.cell[patient] = (byte)
                ((guided ? Cells.cell(true, Band.numbered(band), false) : controlCells[band]) + Integer.signum(arm));
    }
}
