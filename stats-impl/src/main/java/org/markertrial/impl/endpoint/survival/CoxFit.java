package org.markertrial.impl.endpoint.survival;

/**
 * A fitted Cox model. {@link CoxModel} fits any. {@link TwoArmCox} and {@link FourCellCox} are kernels for the two models
 * that simulations and bootstraps fit millions of times; docs/performance.md gives what each of them gains.
 */
public interface CoxFit {
    /** A term's log hazard ratio. */
    double coefficient(int term);

    /** The log partial likelihood. */
    double logLikelihood();
}
