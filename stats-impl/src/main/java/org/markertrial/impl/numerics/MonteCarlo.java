package org.markertrial.impl.numerics;

/** The error of a chance that is estimated by random draws. */
public final class MonteCarlo {
    private MonteCarlo() {}

    /** The standard error of a share of independent trials. */
    public static double stdError(double share, long trials) {
        return Math.sqrt(share * (1 - share) / (double) trials);
    }
}
