package org.markertrial.impl.planning;

import java.util.OptionalDouble;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.Narrative;

/** Checks a design that was optimised by its formula. */
record OptimumReview(TrialModel scenario) implements Preset.Review {
    private static final int TRIALS = 20_000;
    private static final double MOST_PATIENTS = 2e8;

    @Override
    public void of(Preset optimal, int n, Narrative narrative) {
        Narrative checked = optimal.narrative();
        new PowerMethods(optimal, scenario, SizeOptions.defaults().withMethod(SizeOptions.Method.FORMULA), checked)
                .power(TrialSize.of(n), Execution.standard());
        checked.account().warnings().stream()
                .filter(warning -> warning.code() == Notice.Code.ROUGH_FORMULA)
                .forEach(warning -> narrative.warn(
                        warning.code(),
                        "The optimum is chosen by the formula, so size the chosen design afresh. "
                                + warning.message()));
        ofLevel(optimal, n, narrative);
    }

    @Override
    public void ofLevel(Preset optimal, int n, Narrative narrative) {
        LevelCheck.of(optimal, scenario, narrative).run(TrialSize.of(n), Execution.standard());
    }

    @Override
    public OptionalDouble simulated(Preset candidate, int n) {
        return (double) n * TRIALS > MOST_PATIENTS
                ? OptionalDouble.empty()
                : OptionalDouble.of(candidate
                        .power()
                        .target()
                        .reported(CheckRuns.simulate(
                                        candidate, scenario, TrialSize.of(n), TRIALS, 1, Execution.standard())
                                .chances()));
    }
}
