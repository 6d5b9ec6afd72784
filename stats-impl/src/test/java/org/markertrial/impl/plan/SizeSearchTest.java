package org.markertrial.impl.plan;

import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.refused;

import org.junit.jupiter.api.Test;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.designs.Designs;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Narrative;

class SizeSearchTest {
    @Test
    void aSearchThatCannotReachItsPowerSaysSo() {
        BinaryScenario scenario = BinaryScenario.of(0.5, ByMarker.both(0.3), ByMarker.both(0.5));
        Plannable plan = Designs.study(SubgroupDesign.enrichment(), TrialModel.of(scenario))
                .plan();
        Narrative narrative = plan.description().narrative();
        SizeSearch stuck = new SizeSearch(
                plan.forSimulation(narrative),
                new SampleSizeSolver(Population.byTrueStatus(TrialModel.of(scenario))),
                SizeOptions.of(0.8).withTrials(100),
                1.96,
                trials -> 0.5,
                narrative);
        refused(() -> stuck.find(0.8, 20, 0.02, ONE), "No size was found");
    }
}
