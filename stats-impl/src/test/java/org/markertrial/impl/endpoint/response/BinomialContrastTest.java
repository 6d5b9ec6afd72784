package org.markertrial.impl.endpoint.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.markertrial.impl.endpoint.Estimate;

/** Rates near 0 and 1 in very unequal arms, where a careless formula cancels. */
class BinomialContrastTest {
    private static List<FourfoldTable> rareResponses() {
        List<FourfoldTable> tables = new ArrayList<>();
        for (double large : new double[] {1e4, 1e6, 3e6}) {
            for (double small : new double[] {2, 20, 1e5}) {
                for (int[] responders : new int[][] {{1, 0}, {2, 0}, {0, 1}, {2, 1}}) {
                    tables.add(new FourfoldTable(large, responders[0], small, responders[1]));
                    tables.add(new FourfoldTable(small, responders[1], large, responders[0]));
                }
            }
        }
        return tables;
    }

    @Test
    void theScoreTestOfNoDifferenceIsPearsons() {
        for (FourfoldTable table : rareResponses()) {
            double pooled = table.responders() / table.patients();
            double pearson = table.difference() / Math.sqrt(pooled * (1 - pooled) / table.weight());
            // A double holds 1 - p to three parts in 1e10 when that is one in three million.
            double rounding = 1e-9 * Math.max(1, Math.abs(pearson));
            assertThat(new BinomialContrast(table, 0).z()).as("%s", table).isCloseTo(pearson, within(rounding));
            assertThat(new BinomialContrast(table.ofNonResponders(), 0).z())
                    .as("%s", table.ofNonResponders())
                    .isCloseTo(-pearson, within(rounding));
        }
    }

    @Test
    void countingTheOtherOutcomeMirrorsAMarginsTestAndTheInterval() {
        for (FourfoldTable table : rareResponses()) {
            BinomialContrast rare = new BinomialContrast(table, 1e-6);
            BinomialContrast common = new BinomialContrast(table.ofNonResponders(), -1e-6);
            assertThat(common.z()).as("%s", table).isCloseTo(-rare.z(), within(1e-6));
            Estimate interval = rare.estimate(0.025);
            assertThat(common.estimate(0.025).low()).as("%s", table).isCloseTo(-interval.high(), within(1e-10));
            assertThat(common.estimate(0.025).high()).as("%s", table).isCloseTo(-interval.low(), within(1e-10));
        }
    }

    /** The most likely rates are then 1 under control, and the margin less under treatment. */
    @Test
    void aTinyMarginIsNoEvidenceWhenEveryoneResponds() {
        double margin = 1e-9;
        for (int treated = 1; treated <= 10; treated++) {
            assertThat(new BinomialContrast(new FourfoldTable(treated, treated, 3, 3), -margin).z())
                    .isCloseTo(Math.sqrt(treated * margin / (1 - margin)), within(1e-9));
        }
    }
}
