package org.markertrial.impl.plan;

/** What is known of a true chance: an estimate, and the size of its error. */
record MonteCarloEstimate(double value, double stdError) {
    /** The distance from the estimate within which the truth all but surely lies. */
    double margin() {
        return 3 * stdError;
    }
}
