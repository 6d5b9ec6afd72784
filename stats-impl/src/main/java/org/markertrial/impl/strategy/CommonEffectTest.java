package org.markertrial.impl.strategy;

import org.markertrial.api.result.Claim;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.ArmComparison;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/** The test of a treatment effect common to both marker groups, stratified by marker. */
final class CommonEffectTest extends ContrastTest {
    CommonEffectTest(Level level, DefaultTest byDefault) {
        super(Claim.OVERALL, level, byDefault);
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
    String finding(boolean positive) {
        return "In all patients together the treatment " + (positive ? "helps." : "harms.");
    }

    @Override
    void caution(AnalysisData observed, Report report, boolean rejected) {
        Diagnostics diagnostics = new Diagnostics(observed, report);
        diagnostics.strata(Band.KNOWN);
        double z = report.sign() * contrast(observed).z();
        if (rejected) {
            diagnostics.contradiction(
                    Band.KNOWN, z > 0, level.alpha() / 2, new Margin(report.measure(), report.sign(), 0));
        }
    }
}
