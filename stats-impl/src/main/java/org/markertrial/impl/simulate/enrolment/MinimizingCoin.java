package org.markertrial.impl.simulate.enrolment;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;

/** Pocock and Simon's minimisation, for any ratio of the arms (docs/methods-simulation.md, "Minimisation"). */
final class MinimizingCoin implements Coin {
    /** An imbalance below this is the rounding error of none. */
    private static final double TIED = 1e-6;

    private final double share;

    /** The chance that the arm which is behind gets the patient outright. Otherwise the randomisation is simple. */
    private final double forced;

    /** For each factor, a patient's level of it. */
    private final IntUnaryOperator[] levelOf;

    /** For each factor and level, the patients so far, and those of them in the first arm. */
    private final int[][] all;

    private final int[][] inFirst;

    MinimizingCoin(Randomization.Minimization minimization, double share, Factors factors, Patients patients) {
        this.share = share;
        forced = 2 * minimization.p() - 1;
        List<String> names = factors.all().stream().map(PrognosticFactor::name).toList();
        levelOf = new IntUnaryOperator[minimization.by().size()];
        all = new int[levelOf.length][];
        inFirst = new int[levelOf.length][];
        for (int i = 0; i < levelOf.length; i++) {
            int factor = names.indexOf(minimization.by().get(i));
            levelOf[i] = factor < 0 ? patient -> patients.band[patient] : patient -> patients.level[factor][patient];
            all[i] = new int
                    [factor < 0
                            ? Band.MOST + 1
                            : factors.all().get(factor).levels().size()];
            inFirst[i] = new int[all[i].length];
        }
    }

    @Override
    public void start() {
        for (int i = 0; i < all.length; i++) {
            Arrays.fill(all[i], 0);
            Arrays.fill(inFirst[i], 0);
        }
    }

    @Override
    public int toss(int patient, Draws draws) {
        long alike = 0;
        long alikeInFirst = 0;
        for (int i = 0; i < all.length; i++) {
            int level = levelOf[i].applyAsInt(patient);
            alike += all[i][level]++;
            alikeInFirst += inFirst[i][level];
        }
        double excess = (double) alikeInFirst - share * (double) alike;
        double chance = excess > TIED ? share * (1 - forced) : excess < -TIED ? share + (1 - share) * forced : share;
        boolean first = draws.uniform() < chance;
        for (int i = 0; first && i < all.length; i++) {
            inFirst[i][levelOf[i].applyAsInt(patient)]++;
        }
        return first ? 1 : 0;
    }
}
