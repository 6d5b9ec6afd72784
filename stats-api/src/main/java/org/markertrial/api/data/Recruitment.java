package org.markertrial.api.data;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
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
        if (time != null) {
            Require.positive("time", time);
        }
        if (n != null) {
            Require.between("n", n, 2, Limits.TRIAL_SIZE);
        }
        if (accrualRate != null) {
            Require.positive("accrual_rate", accrualRate);
        }
        if (atRisk != null) {
            Require.between("at_risk", atRisk, 0, Limits.TRIAL_SIZE);
        }
    }
}
