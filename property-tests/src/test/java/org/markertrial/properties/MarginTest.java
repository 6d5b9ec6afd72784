package org.markertrial.properties;

import static org.markertrial.properties.Trials.FACTORS;
import static org.markertrial.properties.Trials.plus;

import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.Tag;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Tests whose null hypothesis has an effect in it: non-inferiority, and the qualitative interaction. */
@Tag("simulates")
class MarginTest {
    private static final Randomization BLOCKS =
            new Randomization.PermutedBlocks(List.of(4), List.of("marker", "stage", "site"));

    /** A factor that moved the odds would move the difference of rates off the margin. */
    private static final List<PrognosticFactor> INERT = FACTORS.stream()
            .map(factor -> new PrognosticFactor(factor.name(), factor.levels(), factor.shares(), List.of()))
            .toList();

    private record Case(double margin, Scenario scenario) {}

    /** Negatives lie at the margin, and positives so many margins better than that. */
    private static List<Case> cases(double better) {
        ByMarker worse = new ByMarker(1 - better, 1);
        return List.of(
                new Case(
                        0.1,
                        BinaryScenario.of(
                                        0.5,
                                        ByMarker.both(0.7),
                                        plus(ByMarker.both(0.7), -0.1 * worse.positive(), -0.1))
                                .withFactors(INERT)),
                new Case(
                        0.3,
                        NormalScenario.of(0.5, new ByMarker(0.3 * worse.positive(), 0.3))
                                .withFactors(FACTORS)
                                .withBenefit(AnalysisOptions.Benefit.LOWER)),
                new Case(
                        1.4,
                        SurvivalScenario.ofMedian(
                                        0.5, new ByMarker(Math.pow(1.4, worse.positive()), 1.4), ByMarker.both(12))
                                .withTimeline(Timeline.over(12, 12))
                                .withFactors(FACTORS)));
    }

    private static SubgroupDesign at(SubgroupDesign design, Case each) {
        return design.withAlpha(0.05).withMargin(each.margin).withRandomization(BLOCKS);
    }

    @Example
    void theLevelHoldsAtTheMarginUnderStratifiedBlocks() {
        for (Case each : cases(0)) {
            ClaimRate.of(at(SubgroupDesign.enrichment(), each), each.scenario, Claims.POSITIVE, 300, 1)
                    .isControlledAt(0.05, 0.04);
        }
    }

    @Example
    void mastControlsAFalseClaimOfNonInferiorityInNegatives() {
        for (Case each : cases(1.2)) {
            ClaimRate.of(at(SubgroupDesign.mast(), each), each.scenario, Claims.NEGATIVE, 400, 1)
                    .isControlledAt(0.05, 0.02);
        }
    }

    /** The worst case is a certain effect in one group, and none in the other. */
    @Example
    void gailAndSimonsTestReachesItsLevelButNoMore() {
        Design design = StratifiedDesign.defaults().withTest(TestMethod.QUALITATIVE);
        Scenario oneGroup = BinaryScenario.of(0.5, ByMarker.both(0.3), new ByMarker(0.7, 0.3));
        ClaimRate.of(design, oneGroup, Claims.QUALITATIVE, 600, 1).isCloseTo(0.05);
    }
}
