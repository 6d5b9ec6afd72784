package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.SubgroupDesign;

/**
 * The largest chance of claiming benefit in marker-negative patients who have none.
 *
 * @param smallestAlphaPositive the least level for positives that keeps MaST's chance within alpha
 * @param regions the claims over a grid of the groups' statistics, at the middle of the range of prevalence
 */
public record WorstCase(
        SubgroupDesign design,
        Account account,
        List<Row> rows,
        @Nullable Double smallestAlphaPositive,
        List<Region> regions)
        implements Result {
    /**
     * The worst case at one level.
     *
     * @param prevalence where it occurs, as the positives' share of the information
     * @param meanZPositive the mean of the positives' statistic there; infinite if it is only approached
     */
    public record Row(
            @Nullable Double alphaPositive,
            double errorRate,
            boolean controlled,
            double prevalence,
            double meanZPositive) {}

    /** A corner of a convex region of the plane in which the same claims are made; corners come in drawing order. */
    public record Region(int region, boolean positive, boolean negative, double zPositive, double zNegative) {}

    public WorstCase {
        rows = List.copyOf(rows);
        regions = List.copyOf(regions);
    }
}
