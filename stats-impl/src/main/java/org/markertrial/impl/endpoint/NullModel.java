package org.markertrial.impl.endpoint;

import java.util.function.IntUnaryOperator;

/** A model of some patients with no term for treatment, against which any assignment of treatments can be tested. */
public interface NullModel {
    /**
     * The signed root of the likelihood-ratio chi-square for adding a treatment, given as 1 or 0 by position. It is positive
     * if the treatment raises the outcome, and 0 if it cannot be estimated.
     */
    double signedRoot(IntUnaryOperator treated);

    default double chiSquare(IntUnaryOperator treated) {
        double root = signedRoot(treated);
        return root * root;
    }

    /**
     * Finds the score and the information of the first {@code size} assignments of a batch, without fitting them. Each
     * is for the treatment so scaled that {@link ChiSquareBounds} hold, whatever the strata and covariates leave of it.
     *
     * @param treated by position, then by assignment
     */
    void score(double[][] treated, int size, double[] score, double[] information);

    /** How an assignment's chi-square lies against a target. One that is in doubt must be fitted. */
    enum Standing {
        BELOW,
        IN_DOUBT,
        REACHES
    }

    /** What an assignment's score and information say of that. */
    default Standing against(double target, double score, double information) {
        double size = Math.abs(score);
        if (ChiSquareBounds.below(size, information, target)) {
            return Standing.BELOW;
        }
        return ChiSquareBounds.above(size, information, target) ? Standing.REACHES : Standing.IN_DOUBT;
    }

    /** Adds a multiple of one patient's assignments to a sum, in a loop that the compiler vectorises. */
    static void add(double[] sums, double factor, double[] values, int size) {
        for (int b = 0; b < size; b++) {
            sums[b] += factor * values[b];
        }
    }
}
