package org.markertrial.impl.designs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.SurvivalTest;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.TrialModel;

/** The designs that are compared when none is named. */
public final class DefaultDesigns {
    private DefaultDesigns() {}

    public static List<Design> all(TrialModel scenario) {
        if (scenario.marker().continuous()) {
            return Arrays.stream(ThresholdDesign.Procedure.values())
                    .<Design>map(ThresholdDesign.defaults()::withProcedure)
                    .toList();
        }
        StrategyDesign randomized = StrategyDesign.defaults();
        List<Design> designs = new ArrayList<>();
        if (scenario.endpoint() == Endpoint.BINARY) {
            designs.add(StratifiedDesign.defaults().withTest(TestMethod.WALD));
        }
        designs.add(StratifiedDesign.defaults());
        designs.add(randomized);
        if (scenario.endpoint() != Endpoint.SURVIVAL) {
            designs.add(randomized.withMarkerMeasured(StrategyDesign.MarkerMeasured.GUIDED));
        }
        for (StrategyDesign.Unguided unguided : StrategyDesign.Unguided.values()) {
            designs.add(randomized.withUnguided(unguided).withTest(TestMethod.BETWEEN_STRATEGY));
        }
        Arrays.stream(SubgroupDesign.Procedure.values()).map(SubgroupDesign::of).forEach(designs::add);
        designs.add(AdaptiveEnrichmentDesign.defaults());
        if (!scenario.first().proportional()) {
            designs.add(SubgroupDesign.mast().withTest(new SurvivalTest.ModestlyWeighted(null, 0.5)));
            designs.add(SubgroupDesign.mast().withTest(new SurvivalTest.FlemingHarrington(0, 1)));
        }
        return designs;
    }
}
