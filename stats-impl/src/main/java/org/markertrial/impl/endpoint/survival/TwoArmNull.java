package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.endpoint.NullModel;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.Cells;

/** No effect in a subset of a survival trial with no covariates, where every patient at risk counts alike. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TwoArmNull(SurvivalSample sample, byte[] inside, Ties ties) implements NullModel {

    @Override
    public double signedRoot(IntUnaryOperator treated) {
        byte[] cell = new byte[sample.size()];
        for (int i = 0; i < cell.length; i++) {
            cell[i] = (byte) SubsetModel.cell(inside[i], treated.applyAsInt(i));
        }
        return TwoArmCox.of(sample, cell, Cells.POSITIVE, Cells.TREATED, ties).signedRoot();
    }

    @Override
    public void score(double[][] treated, int size, double[] score, double[] information) {
        double[] treatedAtRisk = new double[size];
        double[] treatedEvents = new double[size];
        Arrays.fill(score, 0);
        Arrays.fill(information, 0);
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            int atRisk = 0;
            int events = 0;
            Arrays.fill(treatedAtRisk, 0);
            while (walk.nextPatient()) {
                int i = walk.position();
                boolean complete = walk.riskSetComplete();
                if (inside[i] == 1) {
                    atRisk++;
                    if (sample.event[i] == 1 && events == 0 && complete) {
                        loneEvent(treated[i], 1.0 / atRisk, treatedAtRisk, score, information);
                        continue;
                    }
                    NullModel.add(treatedAtRisk, 1, treated[i], size);
                    if (sample.event[i] == 1) {
                        events++;
                        NullModel.add(treatedEvents, 1, treated[i], size);
                    }
                }
                if (events > 0 && complete) {
                    tiedEvents(events, atRisk, treatedAtRisk, treatedEvents, score, information);
                    events = 0;
                }
            }
        }
    }

    private static void loneEvent(
            double[] patient, double each, double[] treatedAtRisk, double[] score, double[] information) {
        for (int b = 0; b < treatedAtRisk.length; b++) {
            double risk = treatedAtRisk[b] + patient[b];
            double share = risk * each;
            treatedAtRisk[b] = risk;
            score[b] += patient[b] - share;
            information[b] += share - share * share;
        }
    }

    /** Sums the tied events' shares, (r - f e) / (n - f d) for each Efron fraction f, by powers of r and e. */
    private void tiedEvents(
            int events,
            int atRisk,
            double[] treatedAtRisk,
            double[] treatedEvents,
            double[] score,
            double[] information) {
        double r = 0;
        double e = 0;
        double rr = 0;
        double re = 0;
        double ee = 0;
        for (int k = 0; k < events; k++) {
            double fraction = ties == Ties.EFRON ? k / (double) events : 0;
            double each = 1 / (atRisk - fraction * events);
            r += each;
            e += each * fraction;
            rr += each * each;
            re += 2 * each * each * fraction;
            ee += each * each * fraction * fraction;
        }
        for (int b = 0; b < treatedAtRisk.length; b++) {
            score[b] += treatedEvents[b] * (1 + e) - treatedAtRisk[b] * r;
        }
        for (int b = 0; b < treatedAtRisk.length; b++) {
            double risk = treatedAtRisk[b];
            double failed = treatedEvents[b];
            information[b] += risk * (r - risk * rr + failed * re) - failed * (e + failed * ee);
        }
        Arrays.fill(treatedEvents, 0);
    }
}
