package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;

/** The chance of each claim, by formula or integration. {@code cells} describes the first size. */
public record Power(
        Design design,
        Account account,
        List<Row> rows,
        List<ExpectedCell> cells,
        @Nullable Double sameTreatment) implements Result {
    /** One claim at one size, with the expected events and duration of a survival trial. */
    public record Row(
            int n, @Nullable Double events, @Nullable Double duration, Claim claim, double probability) {}

    public Power {
        rows = List.copyOf(rows);
        cells = List.copyOf(cells);
    }

    /** The chance of a claim at the first size. */
    public double probability(Claim claim) {
        return rows.stream()
                .filter(row -> row.claim() == claim)
                .findFirst()
                .orElseThrow()
                .probability();
    }
}
