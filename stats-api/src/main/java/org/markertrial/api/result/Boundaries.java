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
     * @param graph what a hypothesis of a graph adds
     */
    public record Row(
            String group,
            int look,
            double information,
            double z,
            double pValue,
            double alphaSpent,
            @Nullable Double effect,
            @Nullable Double inefficacyZ,
            @Nullable Double inefficacyEffect,
            @Nullable Holding graph) {}

    /**
     * The weight at which a hypothesis of a graph has a boundary.
     *
     * @param intersection for the parametric test, the hypotheses that are tested together
     */
    public record Holding(double weight, @Nullable String intersection) {}

    public Boundaries {
        rows = List.copyOf(rows);
    }
}
