package org.markertrial.api.result;

import java.util.List;

/**
 * What a result says in words, and the working behind its numbers.
 *
 * @param statements conclusions and assumptions, one sentence or paragraph each
 * @param methods the page and section of the documentation that gives the formulas
 */
public record Account(
        String design,
        String hypothesis,
        String test,
        List<String> statements,
        List<Notice> warnings,
        List<Quantity> working,
        String methods) {
    /** An intermediate number, or a row of them. */
    public record Quantity(String name, List<Double> values) {
        public Quantity {
            values = List.copyOf(values);
        }
    }

    public Account {
        statements = List.copyOf(statements);
        warnings = List.copyOf(warnings);
        working = List.copyOf(working);
    }

    public boolean warns(Notice.Code code) {
        return warnings.stream().anyMatch(warning -> warning.code() == code);
    }
}
