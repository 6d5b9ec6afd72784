package org.markertrial.properties;

import static org.markertrial.properties.RandomTrial.any;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;

/** The family-wise error of trials with several arms. Wherever a hypothesis has a margin, the truth lies on it. */
@Tag("simulates")
class ArmsLevelTest {
    /** A tenth of so high a level takes far fewer trials to see. */
    private static final double ALPHA = 0.1;

    private static ClaimRate anyClaim(RandomProtocol trial, Random random) {
        Scenario nothing = trial.scenario((arm, band) -> 0);
        return ClaimRate.of(trial.design().withAlpha(ALPHA), nothing, Claims.ANY, trial.n(), random.nextLong());
    }

    /** Bonferroni's test loses some of its level to the correlation, but not a half. */
    @Property
    void bonferronisTestHoldsItWithUpToSixArms(@ForAll Endpoint main, @ForAll boolean cuts) {
        Random random = Trials.random(1, main, cuts);
        List<Endpoint> further =
                Stream.generate(() -> any(random, Endpoint.values())).limit(3).toList();
        anyClaim(RandomProtocol.of(4 + main.ordinal(), main, further, cuts, random), random)
                .isControlledAt(ALPHA, ALPHA / 2);
    }

    /** Without the arms' correlation it would fall short. The score test is named because the default one may spend less. */
    @Property
    void theParametricTestSpendsAllOfIt(@ForAll Endpoint main, @ForAll boolean cuts) {
        Random random = Trials.random(2, main, cuts);
        int arms = 4 + random.nextInt(2);
        RandomProtocol trial = RandomProtocol.of(arms, main, Collections.nCopies(5 - arms, main), cuts, random)
                .byScoreTests();
        // The log-rank statistic is skewed if control is the larger arm, which costs up to a tenth with so few events.
        double least = main == Endpoint.SURVIVAL ? 0.8 : 0.9;
        anyClaim(trial.with(design -> design.withTest(GraphDesign.Test.PARAMETRIC)), random)
                .isControlledAt(ALPHA, least * ALPHA);
    }

    /** The first arm all but surely succeeds and passes its weight on, so the other two come to hold nearly the whole level. */
    @Property
    void itHoldsWhenAnotherArmWorks(@ForAll Endpoint main, @ForAll boolean cuts) {
        Random random = Trials.random(3, main, cuts);
        GraphDesign.Test test = any(random, GraphDesign.Test.values());
        RandomProtocol trial = RandomProtocol.of(4, main, List.of(), cuts, random)
                .with(design -> design.withAlpha(ALPHA).withTest(test));
        Scenario truth = trial.scenario((arm, band) -> arm.equals("arm1") ? 1 : 0);
        ClaimRate.ofShare(
                        (trials, seed) ->
                                RandomProtocol.eachTrial(trial.design(), truth, trial.n(), trials, seed)
                                                .perTrial()
                                                .stream()
                                                .filter(row -> row.rejected()
                                                        && !row.claim().equals("H0"))
                                                .mapToLong(Simulation.TrialRow::trial)
                                                .distinct()
                                                .count()
                                        / (double) trials,
                        random.nextLong())
                .isControlledAt(ALPHA, 0.7 * ALPHA);
    }
}
