package org.markertrial.impl.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ONE;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.designs.Designs;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.simulate.Counter;

class CheckRunsTest {
    private static Counter run(double alpha, double rate, int n, long trials, long seed, Execution execution) {
        Scenario scenario = BinaryScenario.of(0.5, ByMarker.both(0.3), ByMarker.both(rate));
        return CheckRuns.simulate(
                Designs.study(SubgroupDesign.enrichment().withAlpha(alpha), TrialModel.of(scenario)),
                TrialSize.of(n),
                trials,
                seed,
                execution);
    }

    @Test
    void onlyTheSameRequestIsAnsweredFromMemory() {
        Counter first = run(0.025, 0.5, 100, 100, 1, ONE);
        assertThat(run(0.025, 0.5, 100, 100, 1, ONE)).isSameAs(first);
        assertThat(List.of(
                        run(0.05, 0.5, 100, 100, 1, ONE),
                        run(0.025, 0.6, 100, 100, 1, ONE),
                        run(0.025, 0.5, 101, 100, 1, ONE),
                        run(0.025, 0.5, 100, 101, 1, ONE),
                        run(0.025, 0.5, 100, 100, 2, ONE),
                        run(0.025, 0.5, 100, 100, 1, ONE.withThreads(2))))
                .noneMatch(other -> other == first);
    }

    @Test
    void anOldRunIsForgottenAndComesOutTheSame() {
        Counter first = run(0.025, 0.5, 50, 100, 0, ONE);
        for (int seed = 1; seed <= 256; seed++) {
            run(0.025, 0.5, 50, 100, seed, ONE);
        }
        Counter again = run(0.025, 0.5, 50, 100, 0, ONE);
        assertThat(again).isNotSameAs(first);
        assertThat(again.chances().counts())
                .containsExactlyElementsOf(first.chances().counts().boxed().toList());
    }
}
