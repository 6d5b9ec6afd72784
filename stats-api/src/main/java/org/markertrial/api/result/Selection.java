package org.markertrial.api.result;

/** What an adaptive enrichment trial goes on with after its interim look. */
public enum Selection {
    /** Only positives are enrolled, and only their hypothesis is tested. */
    POSITIVE,
    /** Everyone is enrolled, and only the hypothesis of all patients is tested. */
    OVERALL,
    /** Everyone is enrolled, and both hypotheses are tested. */
    BOTH,
    /** The trial stops, with no claim. */
    NONE;

    public static Selection of(boolean positive, boolean overall) {
        return positive ? (overall ? BOTH : POSITIVE) : overall ? OVERALL : NONE;
    }

    /** Whether the hypothesis of this claim stays in play. */
    public boolean keeps(Claim claim) {
        return claim == Claim.POSITIVE
                ? this == POSITIVE || this == BOTH
                : claim == Claim.OVERALL && (this == OVERALL || this == BOTH);
    }
}
