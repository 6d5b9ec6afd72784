package example;

import org.markertrial.api.Engine;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;

/** Sizes Eng's reverse-marker trial through the Java API. */
public final class Ovarian {
    private Ovarian() {}

    public static void main(String[] arguments) {
        BinaryScenario ovarian = BinaryScenario.of(0.5, new ByMarker(0.1, 0.5), ByMarker.both(0.3));
        StrategyDesign reverse = StrategyDesign.defaults()
                .withUnguided(StrategyDesign.Unguided.REVERSE)
                .withTest(TestMethod.BETWEEN_STRATEGY);
        System.out.println(Engine.load().size(reverse, ovarian, 0.8).n() + " patients");
    }
}
