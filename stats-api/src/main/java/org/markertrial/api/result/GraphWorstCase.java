package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.GraphDesign;

/**
 * For each band and endpoint, the largest chance that a graph's claims cover it when it has no benefit.
 *
 * @param bands the same chances, as every plan of a graph gives them
 */
public record GraphWorstCase(GraphDesign design, Account account, List<Row> rows, List<BandCoverage> bands)
        implements Result {
    /**
     * One band's worst case, which is approached as the effects in all the other bands grow.
     *
     * @param controlled whether it is within {@code alpha}
     * @param arm that which is compared with control, if there are several
     */
    public record Row(
            String band,
            String endpoint,
            double errorRate,
            boolean controlled,
            @Nullable String arm) {}

    public GraphWorstCase {
        rows = List.copyOf(rows);
        bands = List.copyOf(bands);
    }
}
