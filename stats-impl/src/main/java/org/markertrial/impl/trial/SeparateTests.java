package org.markertrial.impl.trial;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Several tests of one trial. A test that cannot be computed is not significant, and takes nothing from the claims that
 * the others make.
 */
public final class SeparateTests {
    private boolean anyComputed;
    private @Nullable NotAnalysable obstacle;

    public boolean passes(BooleanSupplier test) {
        try {
            boolean passed = test.getAsBoolean();
            anyComputed = true;
            return passed;
        } catch (NotAnalysable failure) {
            obstacle = obstacle == null ? failure : obstacle;
            return false;
        }
    }

    /** Counts a test that was passed at an earlier look, and so needs no computing. */
    public void passedEarlier() {
        anyComputed = true;
    }

    /** Why a test could not be computed, or null if all could. It is thrown if none could. */
    public @Nullable NotAnalysable obstacle() {
        if (obstacle != null && !anyComputed) {
            throw obstacle;
        }
        return obstacle;
    }
}
