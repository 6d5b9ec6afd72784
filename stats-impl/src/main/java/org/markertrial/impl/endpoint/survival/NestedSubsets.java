package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.model.Cells;

/**
 * A weighted survival sample, with subsets that each lie within the one before. A patient's level is the number of
 * subsets that hold the patient. In each subset the cells are those of {@link FourCellCox}.
 */
final class NestedSubsets {

    private final SurvivalSample sample;
    private final double efron;

    /** The patients who are ever at risk, latest first. A key is twice the level, and 1 more if treated. */
    private final int[] key;

    private final double[] weight;
    private final double[] failing;

    /** For each time with events: the patients so far, its events, and whether it is its stratum's latest. */
    private final int[] joined;

    private final int[] events;
    private final boolean[] latest;
    private int times;

    /** Each time's step of the cumulative hazard, and the part of it that Efron's method spares those who fail then. */
    private final double[] hazard;

    private final double[] spared;

    /** Sums over the patients up to each key, within its arm. */
    private double[] patients = {};

    private double[] observed = {};
    private double[] expected = {};
    private double[] ratioOf = {};
    private int[] coreOf = {};

    /** For cells 01, 02, 03, 12, 13 and 23, no more than the sum over the events of the product of their shares of the risk. */
    final double[] overlap = new double[6];

    NestedSubsets(SurvivalSample sample, Ties ties) {
        this.sample = sample;
        efron = ties == Ties.EFRON ? 1 : 0;
        int size = sample.size();
        key = new int[size];
        weight = new double[size];
        failing = new double[size];
        joined = new int[size + 1];
        events = new int[size];
        latest = new boolean[size];
        hazard = new double[size];
        spared = new double[size];
    }

    /** Begins on so many subsets of a sample in which position i stands {@code drawn[i]} times. */
    void start(int[] drawn, int[] level, int subsets) {
        patients = new double[2 * subsets + 2];
        observed = new double[patients.length];
        expected = new double[patients.length];
        ratioOf = new double[patients.length];
        coreOf = new int[patients.length];
        times = 0;
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            int first = times;
            int next = joined[times];
            int failed = 0;
            while (walk.nextPatient()) {
                int i = walk.position();
                int own = 2 * level[i] + Cells.treated(sample.cell[i]);
                int fails = drawn[i] * sample.event[i];
                patients[own] += drawn[i];
                observed[own] += fails;
                key[next] = own;
                weight[next] = drawn[i];
                failing[next] = fails;
                next += -drawn[i] >>> 31;
                failed += fails;
                if (walk.riskSetComplete() && failed > 0) {
                    events[times] = failed;
                    latest[times] = times == first;
                    joined[++times] = next;
                    failed = 0;
                }
            }
        }
        cumulate(patients);
        cumulate(observed);
    }

    private static void cumulate(double[] byKey) {
        for (int at = 2; at < byKey.length; at++) {
            byKey[at] += byKey[at - 2];
        }
    }

    private static double in(double[] cumulative, int subset, int cell) {
        double outside = cumulative[2 * subset + cell % 2];
        return cell < 2 ? outside : cumulative[cumulative.length - 2 + cell % 2] - outside;
    }

    /** Whether any subset holds a control. */
    boolean holdControls() {
        return in(patients, 0, 2) > 0;
    }

    double observed(int subset, int cell) {
        return in(observed, subset, cell);
    }

    /** The events that the model last evaluated expects in a cell of any subset. */
    double expected(int subset, int cell) {
        return in(expected, subset, cell);
    }

    /**
     * Evaluates the model that gives these hazard ratios to one subset's cells, and returns the sum of the logarithms of
     * its risk sets. The overlaps count only the core: the patients who keep their side from one subset to another.
     */
    double evaluate(int subset, double[] ratio, int from, int to) {
        for (int own = 0; own < ratioOf.length; own++) {
            int level = own / 2;
            int cell = (level > subset ? 2 : 0) + own % 2;
            ratioOf[own] = ratio[cell];
            coreOf[own] = level <= from || level > to ? cell : 4;
        }
        double logRiskSets = walkRiskSets();
        expect();
        return logRiskSets;
    }

    private double walkRiskSets() {
        LogProduct riskSets = new LogProduct();
        double[] core = new double[5];
        double total = 0;
        Arrays.fill(overlap, 0);
        for (int time = 0; time < times; time++) {
            if (latest[time]) {
                Arrays.fill(core, 0);
                total = 0;
            }
            // Those who join at this time are left out of its overlaps, as Efron's method counts some only in part.
            double r0 = core[0];
            double r1 = core[1];
            double r2 = core[2];
            double r3 = core[3];
            double tied = 0;
            for (int i = joined[time]; i < joined[time + 1]; i++) {
                double risk = weight[i] * ratioOf[key[i]];
                total += risk;
                tied += failing[i] * ratioOf[key[i]];
                core[coreOf[key[i]]] += risk;
            }
            double squares = addEvents(time, total, tied, riskSets);
            overlap[0] += squares * r0 * r1;
            overlap[1] += squares * r0 * r2;
            overlap[2] += squares * r0 * r3;
            overlap[3] += squares * r1 * r2;
            overlap[4] += squares * r1 * r3;
            overlap[5] += squares * r2 * r3;
        }
        return riskSets.log();
    }

    /** Returns the sum of the squares of the events' steps of the hazard. */
    private double addEvents(int time, double total, double tied, LogProduct riskSets) {
        double each = efron / events[time];
        double fraction = 0;
        double steps = 0;
        double fractions = 0;
        double squares = 0;
        for (int k = 0; k < events[time]; k++, fraction += each) {
            double risk = total - fraction * tied;
            double step = 1 / risk;
            riskSets.times(risk);
            steps += step;
            fractions += fraction * step;
            squares += step * step;
        }
        hazard[time] = steps;
        spared[time] = fractions;
        return squares;
    }

    private void expect() {
        Arrays.fill(expected, 0);
        double cumulative = 0;
        for (int time = times - 1; time >= 0; time--) {
            cumulative += hazard[time];
            for (int i = joined[time]; i < joined[time + 1]; i++) {
                expected[key[i]] += weight[i] * cumulative - failing[i] * spared[time];
            }
            cumulative = latest[time] ? 0 : cumulative;
        }
        for (int own = 0; own < expected.length; own++) {
            expected[own] *= ratioOf[own];
        }
        cumulate(expected);
    }
}
