package org.markertrial.impl.simulate.enrolment;

import java.util.stream.IntStream;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;
import org.markertrial.impl.simulate.trial.Randomizer;

/**
 * Randomises by a design's {@link Allocation}: first to a strategy arm, if it has two, and then to a treatment, unless the
 * marker decides that. Each of the two randomisations keeps its own balance.
 */
public final class ArmRandomizer implements Randomizer {
    private final Factors factors;
    private final Patients patients;
    private final Stage planned;
    private Stage stage;

    /** {@code controlCells} are those in which each band's patients are recorded in the unguided arm. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Stage(boolean guides, Coin unguided, Coin treated, int[] controlCells) {}

    public ArmRandomizer(Allocation allocation, Factors factors, Patients patients) {
        this.factors = factors;
        this.patients = patients;
        planned = stage(allocation, factors, patients);
        stage = planned;
    }

    private static Stage stage(Allocation allocation, Factors factors, Patients patients) {
        Coin positives = Coin.of(allocation.randomization(), allocation.positivesTreated(), factors, patients);
        // Only a reverse arm treats the marker groups differently, and it treats exactly those who are not positive.
        Coin reverse = (patient, draws) -> patients.band[patient] != Band.POSITIVE.index() ? 1 : 0;
        return new Stage(
                allocation.unguided() < 1,
                Coin.of(allocation.randomization(), allocation.unguided(), factors, patients),
                allocation.positivesTreated() == allocation.negativesTreated() ? positives : reverse,
                IntStream.rangeClosed(0, Band.MOST)
                        .map(band -> allocation.cell(Band.numbered(band), false, false))
                        .toArray());
    }

    @Override
    public void start() {
        stage = planned;
        stage.unguided.start();
        stage.treated.start();
    }

    @Override
    public void assign(int patient, Draws draws) {
        int band = patients.band[patient];
        patients.cell[patient] = (byte)
                (stage.guides && stage.unguided.toss(patient, draws) == 0
                        ? Cells.cell(true, Band.numbered(band), band == Band.POSITIVE.index())
                        : stage.controlCells[band] + stage.treated.toss(patient, draws));
    }

    /** The new stage starts its blocks, or its counts, afresh. */
    @Override
    public void reallocate(Allocation allocation) {
        stage = stage(allocation, factors, patients);
    }
}
