package org.markertrial.impl.simulate.enrolment;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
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

    /** Each arm's share, from arm 0 on. */
    private final double[] shares;

    private final double[] excess;

    /** The chances of the arms from 1 on, for the present patient. */
    private final double[] chances;

    /** The chance that the arm which is farthest behind gets the patient outright. Otherwise the randomisation is simple. */
    private final double forced;

    /** For each factor, a patient's level of it. */
    private final IntUnaryOperator[] levelOf;

    /** For each factor, the patients so far at each level in each arm. */
    private final int[][] counts;

    MinimizingCoin(Randomization.Minimization minimization, double[] others, Factors factors, Patients patients) {
        shares = DoubleStream.concat(DoubleStream.of(1 - Arrays.stream(others).sum()), Arrays.stream(others))
                .toArray();
        excess = new double[shares.length];
        chances = new double[others.length];
        forced = (shares.length * minimization.p() - 1) / others.length;
        List<String> names = factors.all().stream().map(PrognosticFactor::name).toList();
        levelOf = new IntUnaryOperator[minimization.by().size()];
        counts = new int[levelOf.length][];
        for (int i = 0; i < levelOf.length; i++) {
            int factor = names.indexOf(minimization.by().get(i));
            levelOf[i] = factor < 0 ? patient -> patients.band[patient] : patient -> patients.level[factor][patient];
            counts[i] = new int
                    [shares.length
                            * (factor < 0
                                    ? Band.MOST + 1
                                    : factors.all().get(factor).levels().size())];
        }
    }

    @Override
    public void start() {
        for (int[] own : counts) {
            Arrays.fill(own, 0);
        }
    }

    @Override
    public int toss(int patient, Draws draws) {
        Arrays.fill(excess, 0);
        long alike = 0;
        for (int i = 0; i < counts.length; i++) {
            int first = shares.length * levelOf[i].applyAsInt(patient);
            for (int arm = 0; arm < shares.length; arm++) {
                excess[arm] += counts[i][first + arm];
                alike += counts[i][first + arm];
            }
        }
        double least = Double.POSITIVE_INFINITY;
        for (int arm = 0; arm < shares.length; arm++) {
            excess[arm] -= shares[arm] * (double) alike;
            least = Math.min(least, excess[arm]);
        }
        double behind = 0;
        for (int arm = 0; arm < shares.length; arm++) {
            behind += excess[arm] < least + TIED ? shares[arm] : 0;
        }
        for (int arm = 1; arm < shares.length; arm++) {
            chances[arm - 1] = shares[arm] * (1 - forced + (excess[arm] < least + TIED ? forced / behind : 0));
        }
        int chosen = Coin.pick(chances, draws.uniform());
        for (int i = 0; i < counts.length; i++) {
            counts[i][shares.length * levelOf[i].applyAsInt(patient) + chosen]++;
        }
        return chosen;
    }
}
