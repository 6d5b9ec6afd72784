package org.markertrial.impl.endpoint.survival;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.markertrial.api.design.Ties;

/** Finds the covariates that a Cox model of some patients can estimate, keeping the earlier of any that are aliased. */
final class Aliasing {
    /** The share of a covariate's information, beyond that in the earlier ones, that can only be rounding error. */
    private static final double ROUNDING = 1e-12;

    private Aliasing() {}

    /** Their places in the list, which gives their values by position in the sample. */
    static List<Integer> estimable(SurvivalSample sample, List<IntToDoubleFunction> covariates) {
        List<Integer> varying = IntStream.range(0, covariates.size())
                .filter(j -> varies(sample, covariates.get(j)))
                .boxed()
                .toList();
        List<IntToDoubleFunction> terms = varying.stream().map(covariates::get).toList();
        DMatrixRMaj left = new CoxModel(sample, terms, Ties.BRESLOW).informationAtZero();
        double[] whole = IntStream.range(0, terms.size())
                .mapToDouble(j -> left.get(j, j))
                .toArray();
        List<Integer> kept = new ArrayList<>();
        for (int j = 0; j < whole.length; j++) {
            if (whole[j] <= 0 || left.get(j, j) > ROUNDING * whole[j]) {
                kept.add(varying.get(j));
                sweep(left, j);
            }
        }
        return kept;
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
    private static boolean varies(SurvivalSample sample, IntToDoubleFunction covariate) {
        for (int stratum = 0; stratum < sample.strata(); stratum++) {
            int end = sample.starts[stratum + 1];
            int first = sample.starts[stratum];
            while (first < end && sample.event[first] == 0) {
                first++;
            }
            for (int i = sample.starts[stratum]; first < end && i < end; i++) {
                if (sample.time[i] >= sample.time[first]
                        && covariate.applyAsDouble(i) != covariate.applyAsDouble(first)) {
                    return true;
                }
            }
        }
        return false;
    }
}
