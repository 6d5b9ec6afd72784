package org.markertrial.impl.designs.strategy;

import org.markertrial.impl.analyze.Diagnostics;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/** The test of a treatment effect common to both marker groups, stratified by marker. */
final class CommonEffectTest extends ContrastTest {
    CommonEffectTest(StrategyPlan plan) {
        super(plan);
    }

    @Override
    public Contrast contrast(AnalysisData observed) {
        return byDefault.compare(
                observed, ArmComparison.of(observed.common(Band.KNOWN), Band.cellsOfEach(Band.KNOWN), 0, 0));
    }

    @Override
    Score contrastScore(AsymptoticModel model) {
        return model.score(Band.KNOWN);
    }

    @Override
    public double information(AsymptoticModel model) {
        return model.information(Cells.POSITIVE) + model.information(Cells.NEGATIVE);
    }

    @Override
    void caution(AnalysisData observed, Report report, boolean rejected) {
        Diagnostics diagnostics = new Diagnostics(observed, report);
        diagnostics.strata(Band.KNOWN);
        if (rejected) {
            diagnostics.contradiction(Band.KNOWN, z(observed) > 0, plan.settings.alpha() / 2, noEffect);
        }
    }
}
