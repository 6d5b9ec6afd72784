package org.markertrial.validation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictsTest {
    private static final Verdicts VERDICTS = new Verdicts();

    private static String verdict(String table, String column, String printed, Figure.Value value) {
        return VERDICTS.judge("paper", new Figure(table, 1, column, "", printed, value))
                .verdict();
    }

    /** The tolerance is four errors and 0.0005, against half the value, which is 0.05. */
    @ParameterizedTest
    @CsvSource({
        "0.11,0.012,agrees",
        "0.11,0.013,not checkable",
        "0.15,0.012,DISAGREES",
        "0.16,0.013,DISAGREES",
        "NaN,0.013,DISAGREES"
    })
    void aMatchWithThePaperCountsOnlyWithinHalfOfTheValue(double ours, double error, String verdict) {
        assertThat(verdict("any", "any", "0.100", new Figure.Value(ours, error, 0)))
                .isEqualTo(verdict);
    }

    /** The upper end is expected at 140 ± 119, and the cut-off at 33 exactly. */
    @ParameterizedTest
    @CsvSource({
        "table3_high,170,200,not checkable",
        "table3_high,170,260,DISAGREES",
        "table3_cutoff,36,33,differs (known)",
        "table3_cutoff,36,36,DISAGREES"
    })
    void soDoesAMatchWithAnExpectedValue(String column, String printed, double ours, String verdict) {
        assertThat(verdict("jiang2007-text", column, printed, Figure.Value.exact(ours)))
                .isEqualTo(verdict);
    }

    /** The paper's integral is printed only as an upper bound, which any rate that is too low would meet. */
    @ParameterizedTest
    @CsvSource({"0.025,agrees", "0.02500000000000001,agrees", "0.02500001,DISAGREES", "0.0249,DISAGREES"})
    void theWorstFalseClaimIsHeldOnBothSides(double ours, String verdict) {
        assertThat(verdict("freidlin2014-text", "error_0.025", "<0.025", Figure.Value.exact(ours)))
                .isEqualTo(verdict);
    }
}
