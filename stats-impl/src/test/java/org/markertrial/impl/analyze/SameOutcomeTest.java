package org.markertrial.impl.analyze;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.analyze;
import static org.markertrial.impl.Fixtures.counts;
import static org.markertrial.impl.Fixtures.refused;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;

/** The treatment lowers the response rate throughout, so a look that turned its direction would claim on harm. */
class SameOutcomeTest {
    private static final TrialData HALF = counts(10, 50, 25, 50, 10, 50, 25, 50);
    private static final TrialData WHOLE = counts(20, 100, 50, 100, 20, 100, 50, 100);

    private static AnalysisOptions at(InterimLook look) {
        return AnalysisOptions.defaults().withLook(look);
    }

    @Test
    void aLaterLookAtMarkerGroupsKeepsItsDirection() {
        SubgroupDesign design = SubgroupDesign.mast().withMonitoring(Monitoring.at(0.5));
        Analysis first = analyze(design, HALF, at(InterimLook.of(Map.of("positive", 200.0, "negative", 200.0))));
        AnalysisOptions next = at(first.interim().nextLook());
        assertThat(analyze(design, WHOLE, next).rows()).noneMatch(Analysis.Row::rejected);
        refused(() -> analyze(design, WHOLE, next.withBenefit(Benefit.LOWER)), "but was \"higher\" at the look before");
    }

    @Test
    void aLaterLookAtAGraphKeepsItsDirection() {
        Analysis first = graph(HALF, Benefit.HIGHER, InterimLook.at(1));
        InterimLook next = first.interim().nextLook();
        assertThat(graph(WHOLE, Benefit.HIGHER, next).rows()).noneMatch(Analysis.Row::rejected);
        refused(() -> graph(WHOLE, Benefit.LOWER, next), "`benefit` is \"lower\" for `all`");
    }

    private static Analysis graph(TrialData data, Benefit benefit, InterimLook look) {
        GraphDesign design = GraphDesign.of(GraphDesign.Shortcut.FIXED_SEQUENCE, GraphDesign.Hypothesis.of("all", "y"))
                .withMonitoring(Monitoring.at(0.5));
        TrialData banded = data.withMarkers(List.of(Variable.of("band", 2, 2, 2, 2, 1, 1, 1, 1)));
        return ENGINE.analyze(
                design,
                new BandData(List.of("low", "high"), List.of(new BandData.Outcome("y", banded, benefit))),
                at(look),
                ONE);
    }
}
