package org.markertrial.impl.endpoint.survival;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.model.Cells;

/**
 * Some patients, with the covariates that a Cox model of them can estimate. Of any that are aliased, it keeps the earlier.
 *
 * @param covariates by their values in each {@link SurvivalSample#row}
 * @param kept the places in that list of those that can be estimated
 */
record CoxCovariates(SurvivalSample sample, List<Variable> covariates, List<Integer> kept, Ties ties) {
    /** The share of a covariate's information, beyond that in the earlier ones, that can only be rounding error. */
    private static final double ROUNDING = 1e-12;

    static CoxCovariates of(SurvivalSample sample, List<Variable> covariates, Ties ties) {
        List<Integer> varying = IntStream.range(0, covariates.size())
                .filter(j -> varies(sample, covariates.get(j)))
                .boxed()
                .toList();
        DMatrixRMaj whole = new CoxCovariates(sample, covariates, varying, ties)
                .model(List.of())
                .informationAtZero();
        DMatrixRMaj left = whole.copy();
        List<Integer> kept = new ArrayList<>();
        for (int j = 0; j < varying.size(); j++) {
            if (whole.get(j, j) <= 0 || left.get(j, j) > ROUNDING * whole.get(j, j)) {
                kept.add(varying.get(j));
                sweep(left, j);
            }
        }
        return new CoxCovariates(sample, covariates, kept, ties);
    }

    /** Takes what one term explains out of the information in the later ones. */
    private static void sweep(DMatrixRMaj information, int term) {
        double pivot = information.get(term, term);
        for (int j = term + 1; pivot > 0 && j < information.numRows; j++) {
            for (int k = term + 1; k < information.numRows; k++) {
                information.add(j, k, -information.get(j, term) * information.get(term, k) / pivot);
            }
        }
    }

    /** Whether it differs between patients who are at risk together at some event. The first risk set holds all the others. */
    private static boolean varies(SurvivalSample sample, Variable covariate) {
        for (int stratum = 0; stratum < sample.strata(); stratum++) {
            int end = sample.starts[stratum + 1];
            int first = sample.starts[stratum];
            while (first < end && sample.event[first] == 0) {
                first++;
            }
            for (int i = sample.starts[stratum]; first < end && i < end; i++) {
                if (sample.time[i] >= sample.time[first]
                        && covariate.get(sample.row[i]) != covariate.get(sample.row[first])) {
                    return true;
                }
            }
        }
        return false;
    }

    private Stream<IntToDoubleFunction> terms() {
        return kept.stream().map(covariates::get).map(covariate -> i -> covariate.get(sample.row[i]));
    }

    /** The model with the covariates, and then these terms, which are given by position. */
    CoxModel model(List<IntToDoubleFunction> others) {
        return new CoxModel(sample, Stream.concat(terms(), others.stream()).toList(), ties);
    }

    /** The model with an indicator for each of these sets of cells, and then the covariates. */
    CoxModel comparing(Cells... indicators) {
        Stream<IntToDoubleFunction> arms = Stream.of(indicators).map(sample::indicator);
        return new CoxModel(sample, Stream.concat(arms, terms()).toList(), ties);
    }
}
