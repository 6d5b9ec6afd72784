package org.markertrial.api.result;

import org.jspecify.annotations.Nullable;

/**
 * One monitored test at one look: its boundaries, and its statistic if that is known.
 *
 * @param information the share of the test's planned information
 * @param z positive for benefit; null at a look that is still to come, and at an earlier one that was not handed on
 * @param inefficacyZ null if there is none, if the plan gives it as an estimate, or at an earlier look that was not handed on
 * @param mirrored whether the test is also significant below minus its efficacy boundary
 */
public record PathPoint(
        String claim,
        double information,
        @Nullable Double z,
        double efficacyZ,
        @Nullable Double inefficacyZ,
        boolean mirrored) {}
