package org.markertrial.api.design;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * Interim looks, with Lan-DeMets O'Brien-Fleming efficacy boundaries.
 *
 * @param looks information fractions; the final analysis at 1 is added if it is missing
 * @param truncate a one-sided nominal level that is always enough to stop
 * @param inefficacy the non-binding boundary of each marker group: one value, or one for each interim look
 */
public record Monitoring(
        List<Double> looks,
        @Nullable Double truncate,
        @Nullable SeriesByMarker inefficacy,
        Scale inefficacyScale) {
    /** The least distance between two looks, as an information fraction. */
    public static final double LEAST_GAP = 0.001;

    /** An inefficacy boundary is a z value, or an estimate: a hazard ratio or a difference. */
    public enum Scale {
        Z,
        EFFECT
    }

    public Monitoring {
        List<Double> all = new ArrayList<>(Require.some("looks", looks, Limits.LOOKS));
        Require.increasing("looks", all);
        double last = all.get(all.size() - 1);
        Require.value(last <= 1, "looks", last, "an information fraction, at most 1");
        if (last < 1) {
            all.add(1.0);
        }
        Require.between("looks", all.size(), 1, Limits.LOOKS);
        Require.that(all.size() > 1, "looks", "`looks` needs an interim look: an information fraction below 1.");
        for (int k = 0; k < all.size(); k++) {
            double gap = all.get(k) - (k == 0 ? 0 : all.get(k - 1));
            Require.value(gap > 0.999 * LEAST_GAP, "looks", all.get(k), "at least 0.001 after the look before it");
        }
        looks = List.copyOf(all);
        if (truncate != null) {
            Require.level("truncate", truncate);
        }
        if (inefficacy != null) {
            inefficacy.check("inefficacy", all.size() - 1, "interim look", Require::finite);
        }
    }

    public static Monitoring at(Double... looks) {
        return new Monitoring(List.of(looks), null, null, Scale.Z);
    }

    public Monitoring withTruncate(@Nullable Double value) {
        return new Monitoring(looks, value, inefficacy, inefficacyScale);
    }

    public Monitoring withInefficacy(@Nullable SeriesByMarker value) {
        return new Monitoring(looks, truncate, value, inefficacyScale);
    }

    public Monitoring withInefficacyScale(Scale value) {
        return new Monitoring(looks, truncate, inefficacy, value);
    }
}
