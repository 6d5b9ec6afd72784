package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;

/** The chance of each claim by the end of a monitored trial, given what an interim look has shown. */
public record ConditionalPower(Design design, Account account, List<Row> rows) implements Result {
    /**
     * A claim that has been made already has a chance of 1.
     *
     * @param population in adaptive enrichment, the option that the trial would go on with
     */
    public record Row(@Nullable Selection population, String claim, double probability) {}

    public ConditionalPower {
        rows = List.copyOf(rows);
    }

    /** The chance of a claim, if an adaptive enrichment trial goes on with an option. */
    public double probability(Selection population, String claim) {
        return Rows.first(
                        rows.stream()
                                .filter(row -> row.population() == population)
                                .toList(),
                        "claim",
                        Row::claim,
                        claim)
                .probability();
    }

    public double probability(String claim) {
        return Rows.first(rows, "claim", Row::claim, claim).probability();
    }
}
