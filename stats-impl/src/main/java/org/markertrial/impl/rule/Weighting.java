package org.markertrial.impl.rule;

import java.util.Optional;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.Monitoring;

/**
 * Joins what one statistic showed before a change of size with what came after, by the weights that were planned (Cui,
 * Hung and Wang 1999; docs/methods-resizing.md, "The weighted test").
 *
 * @param share the first stage's weight
 * @param z with {@code information}, the statistic at the look, and its events or patients there
 */
public record Weighting(double share, double z, double information) {
    public Weighting {
        share = Math.min(share, 1 - Monitoring.LEAST_GAP);
        z = Double.isInfinite(z) ? Math.copySign(Walk.FAR, z) : z;
    }

    /** That of a hypothesis in a real trial, if its test is a weighted one. */
    public static Optional<Weighting> of(InterimLook look, String hypothesis) {
        return Optional.ofNullable(look.resized())
                .flatMap(resized -> resized.seen().stream()
                        .filter(seen -> seen.claim().equals(hypothesis))
                        .findFirst()
                        .map(seen -> new Weighting(resized.share(), seen.z(), seen.information())));
    }

    /** The weighted statistic, from the usual one of all the data and their information. A second stage with none shows nothing. */
    public double statistic(double usual, double all) {
        if (!(all > information)) {
            return Double.NEGATIVE_INFINITY;
        }
        double second = (usual * Math.sqrt(all) - z * Math.sqrt(information)) / Math.sqrt(all - information);
        return Math.sqrt(share) * z + Math.sqrt(1 - share) * second;
    }

    /** The information of the trial that the weights stand for, at which the final boundary is set. */
    public double unchanged() {
        return information / share;
    }

    /** The information of a usual statistic that an effect would move as far as it moves the weighted one. */
    public double effective(double all) {
        return Math.pow(Math.sqrt(share * information) + Math.sqrt((1 - share) * Math.max(0, all - information)), 2);
    }
}
