package org.markertrial.impl.simulate.enrolment;

import org.markertrial.api.design.Randomization;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;

/** Chooses the first of two arms for a stated share of the patients who are put to it. */
interface Coin {
    /** Forgets the last trial's patients. */
    default void start() {}

    /** 1 for the first arm, and 0 for the second: a number needs no branch, which a processor could not predict. */
    int toss(int patient, Draws draws);

    static Coin of(Randomization randomization, double share, Factors factors, Patients patients) {
        if (share == 0 || share == 1) {
            int always = (int) share;
            return (patient, draws) -> always;
        }
        if (randomization instanceof Randomization.PermutedBlocks blocks) {
            return new BlockCoin(blocks, share, factors, patients);
        }
        if (randomization instanceof Randomization.Minimization minimization) {
            return new MinimizingCoin(minimization, share, factors, patients);
        }
        return (patient, draws) -> draws.uniform() < share ? 1 : 0;
    }
}
