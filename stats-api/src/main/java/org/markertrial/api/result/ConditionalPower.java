package org.markertrial.api.result;

import java.util.List;
import org.markertrial.api.design.Design;

/** The chance of each claim by the end of a monitored trial, given what an interim look has shown. */
public record ConditionalPower(Design design, Account account, List<Row> rows) implements Result {
    /** A claim that has been made already has a chance of 1. */
    public record Row(Claim claim, double probability) {}

    public ConditionalPower {
        rows = List.copyOf(rows);
    }

    public double probability(Claim claim) {
        return rows.stream()
                .filter(row -> row.claim() == claim)
                .findFirst()
                .orElseThrow()
                .probability();
    }
}
