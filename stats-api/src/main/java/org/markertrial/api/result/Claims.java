package org.markertrial.api.result;

/** The ids of the claims that the built-in designs make. A graph's claims are the names of its hypotheses. */
public final class Claims {
    /** The treatment effect differs between the marker groups. */
    public static final String INTERACTION = "interaction";
    /** Guiding treatment by the marker changes the outcome. */
    public static final String STRATEGY = "strategy";
    /** The treatment works in marker-positive patients, by their own test or by an overall one. */
    public static final String POSITIVE = "positive";
    /** The treatment works in marker-negative patients, by their own test or by an overall one. */
    public static final String NEGATIVE = "negative";
    /** The test of all patients is reached and is significant. */
    public static final String OVERALL = "overall";
    /** The treatment has an effect beyond some cut-off of the marker. */
    public static final String SUBSET = "subset";
    /** The treatment helps one marker group and harms the other. */
    public static final String QUALITATIVE = "qualitative";
    /** At least one claim is made. */
    public static final String ANY = "any";
    /** All of a graph's hypotheses are rejected. */
    public static final String EVERY = "every";

    private Claims() {}
}
