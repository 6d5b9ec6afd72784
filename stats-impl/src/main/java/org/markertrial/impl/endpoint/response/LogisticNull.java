package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.markertrial.impl.endpoint.NullModel;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.Cells;

/** No effect in a subset with a binary outcome, given its strata and covariates. */
final class LogisticNull implements NullModel {
    /** The subset's patients, each with its position in the whole sample as its row. */
    private final ResponseSample sample;

    private final LogisticModel fit;

    LogisticNull(ResponseSample sample) {
        this.sample = sample;
        fit = new LogisticModel(sample, sample.terms(List.of()));
    }

    @Override
    public double signedRoot(IntUnaryOperator treated) {
        IntUnaryOperator cell = i -> SubsetModel.cell(1, treated.applyAsInt(sample.row[i]));
        LogisticModel full;
        if (sample.covariates.isEmpty()) {
            ResponseSample totals = sample.totals(i -> 1, cell);
            full = new LogisticModel(totals, totals.terms(List.of(Cells.TREATED)));
        } else {
            double[][] terms = sample.terms(List.of(Cells.TREATED));
            Arrays.setAll(terms[terms.length - 1], i -> treated.applyAsInt(sample.row[i]));
            full = new LogisticModel(sample, terms);
        }
        return Math.copySign(
                Math.sqrt(2 * Math.max(0, full.logLikelihood() - fit.logLikelihood())), full.lastCoefficient());
    }

    @Override
    public void score(double[][] treated, int size, double[] score, double[] information) {
        Arrays.fill(score, 0);
        for (int i = 0; i < sample.size(); i++) {
            NullModel.add(score, sample.mean[i] - fit.rate(i), treated[sample.row[i]], size);
        }
        double[] largest = new double[size];
        new Projection(sample.starts, fit.weights(), sample.terms(List.of()))
                .leave(i -> treated[sample.row[i]], information, largest);
        for (int b = 0; b < size; b++) {
            score[b] /= largest[b];
            information[b] /= largest[b] * largest[b];
        }
    }
}
