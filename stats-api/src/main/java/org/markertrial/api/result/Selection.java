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
    NONE,
    /** The trial stops, as the look has made a claim. */
    CLAIMED;

    public boolean stops() {
        return this == NONE || this == CLAIMED;
    }

    public static Selection of(boolean positive, boolean overall) {
        return positive ? (overall ? BOTH : POSITIVE) : overall ? OVERALL : NONE;
    }

    /** Whether the hypothesis of this claim stays in play. */
    public boolean keeps(String claim) {
        return claim.equals(Claims.POSITIVE)
                ? this == POSITIVE || this == BOTH
                : claim.equals(Claims.OVERALL) && (this == OVERALL || this == BOTH);
    }
}
