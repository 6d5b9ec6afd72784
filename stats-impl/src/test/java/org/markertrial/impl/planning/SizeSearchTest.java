package org.markertrial.impl.planning;

import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.refused;

import org.junit.jupiter.api.Test;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.trial.Narrative;

class SizeSearchTest {
    @Test
    void aSearchThatCannotReachItsPowerSaysSo() {
        BinaryScenario scenario = BinaryScenario.of(0.5, ByMarker.both(0.3), ByMarker.both(0.5));
        Preset preset = Presets.of(SubgroupDesign.enrichment(), TrialModel.of(scenario));
        Narrative narrative = preset.description().narrative();
        SizeSearch stuck = new SizeSearch(
                preset.forSimulation(narrative),
                new SampleSizeSolver(Population.byTrueStatus(TrialModel.of(scenario))),
                SizeOptions.of(0.8).withTrials(100),
                1.96,
                trials -> 0.5,
                narrative);
        refused(() -> stuck.find(0.8, 20, 0.02, ONE), "No size was found");
    }
}
