package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;

/**
 * The subsets that a threshold design tries.
 *
 * @param cutoffs a grid of cut-offs; empty for every distinct value
 * @param minShare the least share of patients in a subset
 * @param maxCutoffs the number of subsets beyond which distinct values are thinned to quantiles
 * @param direction which values benefit: one entry for all markers, or one for each
 * @param join how the conditions on several markers combine
 */
@RecordBuilder
public record CutoffSearch(
        List<Double> cutoffs, Scale cutoffScale, double minShare, int maxCutoffs, List<Direction> direction, Join join)
        implements CutoffSearchBuilder.With {
    /** A grid of percentiles (from 0 to 1), or of the marker's own values. */
    public enum Scale {
        PERCENTILE,
        VALUE
    }

    /** The subset lies above its cut-off, or below it. */
    public enum Direction {
        HIGH,
        LOW
    }

    /** A patient must meet the condition on every marker, or on at least one. */
    public enum Join {
        AND,
        OR
    }

    public CutoffSearch {
        Require.value(minShare > 0 && minShare <= 0.5, "min_share", minShare, "above 0 and at most 0.5");
        Require.between("max_cutoffs", maxCutoffs, 8, Limits.CUTOFFS);
        cutoffs = cutoffs.isEmpty() ? List.of() : Require.some("cutoffs", cutoffs, Limits.CUTOFFS);
        for (double cutoff : cutoffs) {
            Require.finite("cutoffs", cutoff);
            Require.value(
                    cutoffScale == Scale.VALUE || (cutoff >= 0 && cutoff < 1),
                    "cutoffs",
                    cutoff,
                    "a percentile, at least 0 and below 1; for the marker's own values set `cutoff_scale` to \"value\"");
        }
        direction = Require.some("direction", direction, 3);
    }

    public static CutoffSearch defaults() {
        return new CutoffSearch(List.of(), Scale.PERCENTILE, 0.1, 500, List.of(Direction.HIGH), Join.AND);
    }
}
