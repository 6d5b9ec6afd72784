package org.markertrial.impl.registry;

import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.impl.scheme.Scheme;
import org.markertrial.impl.strategy.StrategyScheme;
import org.markertrial.impl.subgroup.SubgroupScheme;
import org.markertrial.impl.threshold.ThresholdScheme;

/** Finds the scheme that serves a design. */
public final class Schemes {
    private Schemes() {}

    public static Scheme of(Design design, Endpoint endpoint) {
        if (design instanceof SubgroupDesign subgroup) {
            return new SubgroupScheme(subgroup, endpoint);
        }
        if (design instanceof ThresholdDesign threshold) {
            return new ThresholdScheme(threshold);
        }
        return new StrategyScheme(design, endpoint);
    }

    public static Scheme of(Design design, Scenario scenario) {
        boolean continuous = scenario instanceof ThresholdScenario;
        Require.that(
                continuous == design instanceof ThresholdDesign,
                "scenario",
                continuous
                        ? "This design needs a marker that is positive or negative, but a threshold scenario's is continuous."
                        : "A threshold design needs a threshold scenario, whose marker is continuous.");
        return of(design, scenario.endpoint());
    }
}
