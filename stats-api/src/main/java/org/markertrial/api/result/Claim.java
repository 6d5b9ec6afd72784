package org.markertrial.api.result;

/** What a trial can conclude. */
public enum Claim {
    /** The treatment effect differs between the marker groups. */
    INTERACTION,
    /** Guiding treatment by the marker changes the outcome. */
    STRATEGY,
    /** The treatment works in marker-positive patients, by their own test or by an overall one. */
    POSITIVE,
    /** The treatment works in marker-negative patients, by their own test or by an overall one. */
    NEGATIVE,
    /** The test of all patients is reached and is significant. */
    OVERALL,
    /** The treatment has an effect beyond some cut-off of the marker. */
    SUBSET,
    /** At least one claim is made. */
    ANY,
    /** The treatment helps one marker group and harms the other. */
    QUALITATIVE,
    /** One of a graph's hypotheses is rejected, or all of a set are. The row's {@code claimName} says which. */
    NAMED,
    /** All of a graph's hypotheses are rejected. */
    EVERY
}
