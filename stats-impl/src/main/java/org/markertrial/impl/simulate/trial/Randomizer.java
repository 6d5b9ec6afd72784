package org.markertrial.impl.simulate.trial;

import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.numerics.random.Draws;

/** Says which arm a patient who has arrived is put in. */
public interface Randomizer {
    /** For an enrolment that draws the arm together with the patient, as simple randomisation allows. */
    Randomizer AS_DRAWN = (patient, draws) -> {};

    /** Begins a new trial. */
    default void start() {}

    /** Sets the patient's cell. */
    void assign(int patient, Draws draws);

    /** Assigns this trial's patients who have not yet been drawn in another way. */
    default void reallocate(Allocation allocation) {
        throw new UnsupportedOperationException();
    }
}
