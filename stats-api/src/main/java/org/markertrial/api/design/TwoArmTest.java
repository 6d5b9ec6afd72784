package org.markertrial.api.design;

import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/** How a one-sided design tests the treated arm against control; see docs/methods-tests.md. */
public enum TwoArmTest {
    /** The score test where the trial's counts show that it holds its level, and otherwise one that does. */
    AUTO,
    /** The classical test, always: log-rank for survival, Cochran-Mantel-Haenszel for a response, and t for a normal outcome. */
    SCORE,
    /** The signed root of the Cox likelihood ratio. */
    LIKELIHOOD_RATIO,
    /** Fisher's exact test of a response, which never exceeds its level. */
    EXACT;

    /** Refuses the tests that only MaST, its rivals and the enrichment design have. */
    void requireAutoOrScore(String design) {
        Require.that(
                this == AUTO || this == SCORE,
                "test",
                "`test` is \"" + Words.label(this) + "\", but in " + design + " it must be \"auto\" or \"score\".");
    }
}
