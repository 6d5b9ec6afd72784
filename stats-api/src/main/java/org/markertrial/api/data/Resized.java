package org.markertrial.api.data;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;

/**
 * What the look at which a rule set the trial's size hands on to the final analysis.
 *
 * @param share the weight that the data up to that look keep in the final test; 0 if that is the usual test
 * @param factor the new size, as a multiple of the planned one
 * @param growth the information that the trial is now to have in the end, over that at the look
 * @param n the patients who are now to be randomised; null if that is not known
 * @param seen the statistics that have that weight
 */
public record Resized(
        double share,
        double factor,
        double growth,
        @Nullable Integer n,
        List<Seen> seen) {
    /** One hypothesis's statistic at the look, with its events or patients there. */
    public record Seen(String claim, double z, double information) {
        public Seen {
            Require.finite("z", z);
            Require.positive("information", information);
        }
    }

    public Resized {
        Require.belowOne("share", share);
        Require.value(factor >= 1 && factor <= Limits.RESIZE, "factor", factor, "from 1 to " + Limits.RESIZE);
        Require.positive("growth", growth);
        Require.countIfGiven("n", n, 2);
        seen = List.copyOf(seen);
    }
}
