package org.markertrial.impl.plan;

import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.refused;

import org.junit.jupiter.api.Test;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.designs.Designs;
import org.markertrial.impl.model.TrialModel;

class SizeSearchTest {
    @Test
    void aSearchThatCannotReachItsPowerSaysSo() {
        BinaryScenario scenario = BinaryScenario.of(0.5, ByMarker.both(0.3), ByMarker.both(0.5));
        Study study = Designs.study(SubgroupDesign.enrichment(), TrialModel.of(scenario));
        Target half = new Target("positive", "the test", "to show benefit", chances -> 0.5, chances -> 0.5);
        SizeSearch stuck = new SizeSearch(
                study,
                half,
                null,
                SizeOptions.of(0.8).withTrials(100),
                study.plan().narrative());
        refused(() -> stuck.find(0.8, 20, 0.02, ONE), "No size was found");
    }
}
