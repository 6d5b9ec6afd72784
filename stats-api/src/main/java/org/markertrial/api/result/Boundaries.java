package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;

/** The boundaries of a monitored design. */
public record Boundaries(Design design, Account account, List<Row> rows) implements Result {
    /**
     * One group at one look. P-values and the level spent are one-sided.
     *
     * @param effect the estimate at the efficacy boundary: a hazard ratio or a difference; null without a scenario,
     *     or if no response rate reaches the boundary
     */
    public record Row(
            Claim group,
            int look,
            double information,
            double z,
            double pValue,
            double alphaSpent,
            @Nullable Double effect,
            @Nullable Double inefficacyZ,
            @Nullable Double inefficacyEffect) {}

    public Boundaries {
        rows = List.copyOf(rows);
    }
}
