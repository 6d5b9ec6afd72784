package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;

/** The assertion behind the type I properties, tried on t tests and coins, whose rates are known exactly. */
@Tag("simulates")
class ClaimRateTest {
    private static final Scenario NULL = NormalScenario.of(0.5, ByMarker.both(0));

    private static ClaimRate twoSided(double alpha) {
        return ClaimRate.of(
                StratifiedDesign.defaults().withTest(TestMethod.SCORE).withAlpha(alpha),
                NULL,
                Claims.INTERACTION,
                40,
                1);
    }

    private static ClaimRate oneSided(double alpha) {
        return ClaimRate.of(
                SubgroupDesign.enrichment().withTest(TwoArmTest.SCORE).withAlpha(alpha), NULL, Claims.POSITIVE, 20, 1);
    }

    private static ClaimRate coin(double chance, long seed) {
        return ClaimRate.of(trial -> new SplittableRandom(trial).nextDouble() < chance, seed);
    }

    private static void fails(Runnable assertion) {
        assertThatThrownBy(assertion::run).isInstanceOf(AssertionError.class).hasMessageContaining("is not shown");
    }

    @Example
    void aDesignAtItsLevelPasses() {
        assertThatCode(() -> twoSided(0.05).isCloseTo(0.05)).doesNotThrowAnyException();
        assertThatCode(() -> oneSided(0.025).isControlledAt(0.025)).doesNotThrowAnyException();
    }

    @Example
    void aDesignRunATenthAboveItsLevelFails() {
        fails(() -> twoSided(0.055).isCloseTo(0.05));
        fails(() -> oneSided(0.0275).isControlledAt(0.025));
    }

    @Property(tries = 5, seed = "1")
    void soDoesACoinWhateverTheSeed(@ForAll long seed) {
        fails(() -> coin(0.055, seed).isControlledAt(0.05));
    }

    @Example
    void aPowerMustLieInsideBothLimits() {
        assertThatCode(() -> coin(0.8, 1).isBetween(0.785, 0.815)).doesNotThrowAnyException();
        assertThatCode(() -> coin(0.995, 1).isBetween(0.98, 1.01)).doesNotThrowAnyException();
        fails(() -> coin(0.82, 1).isBetween(0.785, 0.815));
        fails(() -> coin(0.975, 1).isBetween(0.98, 1.01));
    }

    @Example
    void aConservativeRateIsControlledButNotClose() {
        assertThatCode(() -> coin(0.04, 1).isControlledAt(0.05)).doesNotThrowAnyException();
        fails(() -> coin(0.04, 1).isControlledAt(0.05, 0.045));
        fails(() -> coin(0.04, 1).isCloseTo(0.05));
    }
}
