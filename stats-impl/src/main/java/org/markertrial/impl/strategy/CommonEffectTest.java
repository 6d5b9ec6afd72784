package org.markertrial.impl.strategy;

import org.markertrial.impl.trial.Score;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Margin;

/** The test of a treatment effect common to both marker groups, stratified by marker. */
final class CommonEffectTest extends ContrastTest {
    CommonEffectTest(Level level) {
        super(Claim.OVERALL, level);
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
        return observed.common(Band.KNOWN);
    }

    @Override
    double drift(AsymptoticModel model) {
        return model.score(Band.KNOWN).drift();
    }

    @Override
    double effectiveDrift(AsymptoticModel model) {
        return level.unitMean(model.score(Band.KNOWN));
    }

    @Override
    void requireEffect(AsymptoticModel model) {
        StrategyTest.requireEffect(Score.checked(drift(model)), hypothesis());
    }

    @Override
    String finding(boolean positive) {
        return "In all patients together the treatment " + (positive ? "helps." : "harms.");
    }

    @Override
    void caution(AnalysisData observed, Report report) {
        Diagnostics diagnostics = new Diagnostics(observed, report);
        diagnostics.strata(Band.KNOWN);
        double z = report.sign() * contrast(observed).z();
        if (level.passedBy(z)) {
            diagnostics.contradiction(
                    Band.KNOWN, z > 0, level.alpha() / 2, new Margin(report.measure(), report.sign(), 0));
        }
    }
}
