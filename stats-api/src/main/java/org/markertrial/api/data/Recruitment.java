package org.markertrial.api.data;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * What the data of an interim look do not show, and the date of the next look depends on. Times are in the data's unit.
 *
 * @param time the time from the start of accrual to this look
 * @param n the patients to be randomised in all; null if no more will be
 * @param accrualRate the patients to be randomised per unit of time; null for the average so far
 * @param atRisk the patients without an event who are still followed; null if all of them are
 */
public record Recruitment(
        @Nullable Double time,
        @Nullable Integer n,
        @Nullable Double accrualRate,
        @Nullable Integer atRisk) {
    public static final Recruitment UNKNOWN = new Recruitment(null, null, null, null);

    public Recruitment {
        Require.ifGiven("time", time, Require::positive);
        Require.countIfGiven("n", n, 2);
        Require.ifGiven("accrual_rate", accrualRate, Require::positive);
        Require.countIfGiven("at_risk", atRisk, 0);
    }
}
