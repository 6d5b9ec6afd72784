package org.markertrial.impl.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.near;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.markertrial.api.Execution;
import org.markertrial.api.Shard;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.pipeline.Detail;

/** The design that docs/architecture.md adds. Tolerances are four standard errors. */
class NewDesignTest {
    private static final int TRIALS = 10_000;
    private static final Hochberg DESIGN = new Hochberg(0.05);

    private static double rate(Randomization randomization, Scenario scenario, Claim claim) {
        Experiment experiment =
                new Experiment(DESIGN.pipeline(randomization), TrialModel.of(scenario), TrialSize.of(400));
        return new Counter(experiment.tally(TRIALS, 1, Detail.CLAIMS, Shard.WHOLE, Execution.standard()), 0).made(claim)
                / (double) TRIALS;
    }

    /** For two independent tests the chance of any claim is exactly alpha (Simes 1986). */
    @Test
    void itHoldsItsLevelOnEveryEndpoint() {
        Randomization blocks = new Randomization.PermutedBlocks(List.of(4), List.of("marker"));
        for (Scenario scenario : List.of(
                BinaryScenario.of(0.5, ByMarker.both(0.4), ByMarker.both(0.4)),
                NormalScenario.of(0.5, ByMarker.both(0)),
                SurvivalScenario.ofMedian(0.5, ByMarker.both(1), ByMarker.both(12)))) {
            near(rate(blocks, scenario, Claim.ANY), 0.05, 4 * MonteCarlo.stdError(0.05, TRIALS));
        }
    }

    /** Each statistic has mean 0.3 × √(200 / 4). Both pass at 5% with chance Φ(2.1213 − 1.6449)², and one at 2.5% with 0.5641. */
    @Test
    void itHasThePowerThatAHandCalculationGives() {
        double power = 0.6831 * 0.6831 + 0.5641 * (1 - 0.6831);
        near(
                rate(Randomization.SIMPLE, NormalScenario.of(0.5, ByMarker.both(0.3)), Claim.POSITIVE),
                power,
                4 * MonteCarlo.stdError(power, TRIALS));
    }

    @Test
    void theManualShowsThisVeryCode() throws IOException {
        String source = Files.readString(Path.of("src/test/java/org/markertrial/impl/simulation/Hochberg.java"));
        assertThat(Files.readString(Path.of("../docs/architecture.md")))
                .contains(source.substring(source.indexOf("/**")));
    }
}
