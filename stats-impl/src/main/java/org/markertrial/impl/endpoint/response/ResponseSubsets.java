package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.markertrial.api.data.Variable;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NullModel;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.Cells;

/** Logistic or linear models in the subsets of a trial with a binary or normal outcome. */
public final class ResponseSubsets implements SubsetModel {
    private final ResponseSample sample;
    private final Analysis.Measure measure;
    private final boolean stratified;

    /** By position in the sample. */
    private final List<Variable> covariates;

    /** Each row of the sample must be one patient. */
    public ResponseSubsets(ResponseSample sample, Analysis.Measure measure, boolean stratified) {
        this.sample = sample;
        this.measure = measure;
        this.stratified = stratified;
        covariates = SubsetModel.byPosition(sample.covariates, sample.row);
    }

    private boolean binary() {
        return measure != Analysis.Measure.MEAN_DIFFERENCE;
    }

    @Override
    public int[] starts() {
        return sample.starts;
    }

    @Override
    public int row(int position) {
        return sample.row[position];
    }

    @Override
    public int treated(int position) {
        return Cells.treated(sample.cell[position]);
    }

    @Override
    public int events(byte[] inside) {
        return binary() ? (int) sample.sum(i -> inside[i] * sample.mean[i]) : 0;
    }

    @Override
    public boolean informative(byte[] inside) {
        double seen = Double.NaN;
        for (int i = 0; i < sample.size(); i++) {
            if (inside[i] == 1 && !Double.isNaN(seen) && sample.mean[i] != seen) {
                return true;
            }
            seen = inside[i] == 1 ? sample.mean[i] : seen;
        }
        return false;
    }

    private ResponseSample within(byte[] inside) {
        return sample.relabelled(i -> inside[i], i -> sample.cell[i], covariates);
    }

    @Override
    public NullModel withoutTreatment(byte[] inside) {
        return binary() ? new LogisticNull(within(inside)) : new LinearNull(within(inside));
    }

    @Override
    public Contrast effect(byte[] inside) {
        return ResponseData.of(within(inside), measure, stratified).pooled();
    }

    @Override
    public Profile profile() {
        return new Profile() {
            private int[] weight = {};

            @Override
            public void start(int[] times) {
                weight = times;
            }

            @Override
            public double logLikelihood(byte[] inside) {
                IntUnaryOperator cell = i -> SubsetModel.cell(inside[i], treated(i));
                return fourCells(
                        covariates.isEmpty()
                                ? sample.totals(i -> weight[i], cell)
                                : sample.relabelled(i -> weight[i], cell, covariates));
            }
        };
    }

    private double fourCells(ResponseSample drawn) {

        double[][] terms = drawn.terms(SubsetModel.profileTerms(drawn::patients));
        if (binary()) {
            return new LogisticModel(drawn, terms).logLikelihood();
        }
        Projection projection = new Projection(drawn.starts, drawn.count, terms);
        double[] residuals = projection.residuals(drawn.mean);
        double patients = drawn.patients(Cells.ALL);
        double mean = drawn.sum(i -> drawn.mean[i]) / patients;
        double within = Arrays.stream(drawn.squares).sum();
        double whole = within + drawn.sum(i -> (drawn.mean[i] - mean) * (drawn.mean[i] - mean));
        return whole == 0
                ? Double.NaN
                : LinearNull.logLikelihood(patients, within + projection.dot(residuals, residuals), whole);
    }
}
