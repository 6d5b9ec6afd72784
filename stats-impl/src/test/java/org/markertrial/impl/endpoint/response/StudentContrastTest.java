package org.markertrial.impl.endpoint.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.markertrial.impl.numerics.Normal;

class StudentContrastTest {
    @Test
    void theSeriesGivesTheDeviateOfTheDistributionFunction() {
        for (double freedom : new double[] {20, 59, 60, 75, 100, 125, 400, 5000}) {
            for (double t = 0.05; t < 7; t += 0.05) {
                double exact = Normal.critical(new TDistribution(null, freedom).cumulativeProbability(-t));
                assertThat(new StudentContrast(-t, 0, 1, freedom).z()).isCloseTo(-exact, within(1e-11));
            }
        }
    }
}
