package org.markertrial.impl.designs.strategy;

import org.markertrial.api.result.Claims;
import org.markertrial.impl.analyze.Diagnostics;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.StrategyFinding;

/** The test of a treatment effect common to both marker groups, stratified by marker. */
final class CommonEffectTest extends ContrastTest {
    CommonEffectTest(CriticalValue level, DefaultTest byDefault) {
        super(Claims.OVERALL, level, byDefault);
    }

    @Override
    public String name() {
        return "stratified common-effect";
    }

    @Override
    public String hypothesis() {
        return "the treatment has no effect in all patients together";
    }

    @Override
    Contrast contrast(AnalysisData observed) {
        return byDefault.compare(
                observed, ArmComparison.of(observed.common(Band.KNOWN), Band.cellsOfEach(Band.KNOWN), 0, 0));
    }

    @Override
    double drift(AsymptoticModel model) {
        return model.score(Band.KNOWN).drift();
    }

    @Override
    Score score(AsymptoticModel model) {
        return model.score(Band.KNOWN);
    }

    @Override
    double information(AsymptoticModel model) {
        return model.information(Cells.POSITIVE) + model.information(Cells.NEGATIVE);
    }

    @Override
    public void requireEffect(AsymptoticModel model) {
        StrategyTest.requireEffect(Score.checked(drift(model)), hypothesis());
    }

    @Override
    Finding finding(boolean positive) {
        return new StrategyFinding.CommonEffect(positive);
    }

    @Override
    void caution(AnalysisData observed, Report report, boolean rejected) {
        Diagnostics diagnostics = new Diagnostics(observed, report);
        diagnostics.strata(Band.KNOWN);
        double z = report.sign() * contrast(observed).z();
        if (rejected) {
            diagnostics.contradiction(
                    Band.KNOWN, z > 0, level.alpha() / 2, new NullHypothesis(report.measure(), report.sign(), 0));
        }
    }
}
