package org.markertrial.impl;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Threshold;

class ResultsTest {
    @Test
    void askingForWhatAResultLacksNamesWhatItHas() {
        Analysis analysis = new DefaultEngine()
                .analyze(
                        SubgroupDesign.enrichment(),
                        TrialSummary.of(TrialSummary.Scale.HAZARD_RATIO, TrialSummary.Effect.of(0.7, 0.1), null),
                        AnalysisOptions.defaults());
        assertThatThrownBy(() -> analysis.row("negative"))
                .hasMessage("`claim` is \"negative\", but this result's are \"positive\".");
        assertThatThrownBy(() -> analysis.details(Threshold.class)).hasMessage("This analysis has no Threshold.");
    }
}
