package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.endpoint.NullModel;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.Cells;

/** No effect in a subset of a survival trial with no covariates, where every patient at risk counts alike. */
final class TwoArmNull implements NullModel {
    private final SurvivalSample sample;
    private final byte[] inside;
    private final Ties ties;

    TwoArmNull(SurvivalSample sample, byte[] inside, Ties ties) {
        this.sample = sample;
        this.inside = inside;
        this.ties = ties;
    }

    private TwoArmCox fit(IntUnaryOperator treated) {
        byte[] cell = new byte[sample.size()];
        for (int i = 0; i < cell.length; i++) {
            cell[i] = (byte) SubsetModel.cell(inside[i], treated.applyAsInt(i));
        }
        return TwoArmCox.of(sample, cell, Cells.POSITIVE, Cells.TREATED, ties);
    }

    @Override
    public double signedRoot(IntUnaryOperator treated) {
        return fit(treated).signedRoot();
    }

    @Override
    public void score(double[][] treated, int size, double[] score, double[] information) {
        new Batch(size, score, information).walk(treated);
    }

    /** The running sums of a batch. */
    private final class Batch {
        private final int size;
        private final double[] score;
        private final double[] information;
        private final double[] treatedAtRisk;
        private final double[] treatedEvents;

        Batch(int size, double[] score, double[] information) {
            this.size = size;
            this.score = score;
            this.information = information;
            treatedAtRisk = new double[size];
            treatedEvents = new double[size];
        }

        void walk(double[][] treated) {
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
                            loneEvent(treated[i], 1.0 / atRisk);
                            continue;
                        }
                        NullModel.add(treatedAtRisk, 1, treated[i], size);
                        if (sample.event[i] == 1) {
                            events++;
                            NullModel.add(treatedEvents, 1, treated[i], size);
                        }
                    }
                    if (events > 0 && complete) {
                        tiedEvents(events, atRisk);
                        events = 0;
                    }
                }
            }
        }

        private void loneEvent(double[] patient, double each) {
            for (int b = 0; b < size; b++) {
                double risk = treatedAtRisk[b] + patient[b];
                double share = risk * each;
                treatedAtRisk[b] = risk;
                score[b] += patient[b] - share;
                information[b] += share - share * share;
            }
        }

        /** Sums the tied events' shares, (r - f e) / (n - f d) for each Efron fraction f, by powers of r and e. */
        private void tiedEvents(int events, int atRisk) {
            double[] sums = new double[5];
            for (int k = 0; k < events; k++) {
                double fraction = ties == Ties.EFRON ? k / (double) events : 0;
                double each = 1 / (atRisk - fraction * events);
                sums[0] += each;
                sums[1] += each * fraction;
                sums[2] += each * each;
                sums[3] += 2 * each * each * fraction;
                sums[4] += each * each * fraction * fraction;
            }
            accumulate(sums[0], sums[1], sums[2], sums[3], sums[4]);
            Arrays.fill(treatedEvents, 0);
        }

        private void accumulate(double r, double e, double rr, double re, double ee) {
            for (int b = 0; b < size; b++) {
                score[b] += treatedEvents[b] * (1 + e) - treatedAtRisk[b] * r;
            }
            for (int b = 0; b < size; b++) {
                double risk = treatedAtRisk[b];
                double failed = treatedEvents[b];
                information[b] += risk * (r - risk * rr + failed * re) - failed * (e + failed * ee);
            }
        }
    }
}
