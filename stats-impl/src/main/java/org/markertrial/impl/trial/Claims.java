package org.markertrial.impl.trial;

import org.markertrial.api.result.Claim;

/** A set of claims as a bit mask, which a simulation can make millions of times without allocating. */
public final class Claims {
    public static final int NONE = 0;
    /** Not a claim: marks a trial in which the positives' own test passes, where another test could give their claim. */
    public static final int OWN_TEST = 1 << Claim.values().length;

    /** Not a claim: marks a trial that ended at an interim look. */
    public static final int ENDED_EARLY = OWN_TEST << 1;

    private Claims() {}

    /** These claims, and with them {@link Claim#ANY}. */
    public static int of(Claim... claims) {
        int set = bit(Claim.ANY);
        for (Claim claim : claims) {
            set |= bit(claim);
        }
        return set;
    }

    public static boolean holds(int set, Claim claim) {
        return (set & bit(claim)) != 0;
    }

    @SuppressWarnings("EnumOrdinal") // A mask never outlives the process.
    public static int bit(Claim claim) {
        return 1 << claim.ordinal();
    }
}
