package org.markertrial.impl.trial;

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

    /** Whether an assignment's chi-square reaches a target. It is fitted only if its score and information do not say. */
    default boolean reaches(double target, double score, double information, IntUnaryOperator treated) {
        double size = Math.abs(score);
        return !ChiSquareBounds.below(size, information, target)
                && (ChiSquareBounds.above(size, information, target) || chiSquare(treated) >= target);
    }

    /** Adds a multiple of one patient's assignments to a sum, in a loop that the compiler vectorises. */
    static void add(double[] sums, double factor, double[] values, int size) {
        for (int b = 0; b < size; b++) {
            sums[b] += factor * values[b];
        }
    }
}
