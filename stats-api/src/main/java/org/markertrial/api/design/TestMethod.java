package org.markertrial.api.design;

import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/** The test of a strategy or stratified design. */
public enum TestMethod {
    /**
     * The score test, Welch's t test or the Cox likelihood ratio (docs/methods-tests.md); between-strategy where the
     * interaction is not identified.
     */
    AUTO,
    SCORE,
    WALD,
    LIKELIHOOD_RATIO,
    /** Han's combination of the marker groups' log-rank statistics. */
    WEIGHTED_LOGRANK,
    /** The guided arm against the unguided arm. */
    BETWEEN_STRATEGY,
    /** A treatment effect common to both marker groups, stratified by marker. */
    COMMON_EFFECT,
    /** An effect in either marker group, on two degrees of freedom. */
    JOINT,
    /** Each marker group on its own at the full level, as Eng sizes the stratified design. */
    PER_GROUP,
    /** Gail and Simon's test that the treatment helps one marker group and harms the other. */
    QUALITATIVE;

    /** Whether this names one classical test of the interaction. The other values name a hypothesis, or leave the test open. */
    public boolean namesATest() {
        return this == SCORE || this == WALD || this == LIKELIHOOD_RATIO || this == WEIGHTED_LOGRANK;
    }

    void requireMonitorable(Monitoring monitoring) {
        Require.that(
                (this != JOINT && this != QUALITATIVE) || !monitoring.stopsForInefficacy(),
                "inefficacy",
                "`test` = \"" + Words.label(this)
                        + "\" cannot stop for `inefficacy`, as it has no one direction of benefit. \"per_group\" can.");
        if (this != PER_GROUP) {
            monitoring.requireOneInefficacy();
        }
    }
}
