package org.markertrial.impl.simulate.enrolment;

import org.markertrial.api.design.Randomization;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;

/** Chooses each arm for a stated share of the patients who are put to it. Arm 0 has those whom the others leave. */
interface Coin {
    /** Forgets the last trial's patients. */
    default void start() {}

    /** The arm: a number needs no branch, which a processor could not predict. */
    int toss(int patient, Draws draws);

    /** {@code shares} are those of the arms from 1 on. */
    static Coin of(Randomization randomization, Factors factors, Patients patients, double... shares) {
        if (shares[0] == 0 || shares[0] == 1) {
            int always = (int) shares[0];
            return (patient, draws) -> always;
        }
        if (randomization instanceof Randomization.PermutedBlocks blocks) {
            return new BlockCoin(blocks, shares, factors, patients);
        }
        if (randomization instanceof Randomization.Minimization minimization) {
            return new MinimizingCoin(minimization, shares, factors, patients);
        }
        return (patient, draws) -> pick(shares, draws.uniform());
    }

    /** The arm that a uniform draw gives, with these chances for those from 1 on. */
    static int pick(double[] chances, double drawn) {
        int passed = 0;
        double sum = 0;
        for (double chance : chances) {
            sum += chance;
            passed += drawn < sum ? 0 : 1;
        }
        return (passed + 1) & ((passed - chances.length) >> 31);
    }
}
