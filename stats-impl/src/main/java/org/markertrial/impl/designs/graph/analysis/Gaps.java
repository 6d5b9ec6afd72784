package org.markertrial.impl.designs.graph.analysis;

import java.util.stream.IntStream;
import org.markertrial.impl.rule.Sets;

/** Fills in the amounts at analyses that were not reported. */
final class Gaps {
    private Gaps() {}

    /**
     * Each NaN is put on the line between its neighbours, or through the origin if it has one only. Without any known
     * amount, all stay NaN.
     *
     * @param shares what the plan gives each analysis
     */
    static double[] filled(double[] amounts, double[] shares) {
        int known = Sets.of(IntStream.range(0, amounts.length).filter(place -> !Double.isNaN(amounts[place])));
        double[] filled = amounts.clone();
        Sets.members(known == 0 ? 0 : Sets.all(amounts.length) & ~known).forEach(place -> {
            int before = Sets.last(known & Sets.all(place));
            int after = Sets.members(known & ~Sets.all(place)).findFirst().orElse(-1);
            if (after < 0) {
                filled[place] = amounts[before] * Math.max(1, shares[place] / shares[before]);
            } else {
                double start = before < 0 ? 0 : shares[before];
                double from = before < 0 ? 0 : amounts[before];
                double way = shares[after] > start ? (shares[place] - start) / (shares[after] - start) : 0;
                filled[place] = from + Math.max(0, Math.min(1, way)) * (amounts[after] - from);
            }
        });
        return filled;
    }
}
