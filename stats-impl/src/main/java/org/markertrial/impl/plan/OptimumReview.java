package org.markertrial.impl.plan;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.simulate.Counter;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Warning;

/** Checks a design that was optimised by its formula. */
public record OptimumReview(Study given) {
    private static final int TRIALS = 20_000;
    private static final double MOST_PATIENTS = 2e8;

    /** Refuses a scenario that fixes the patients. */
    public static OptimumReview of(Study given) {
        new SampleSizeSolver(given.plan().population(given.scenario()))
                .requireFreePatients("A design is optimised over the number of patients too");
        return new OptimumReview(given);
    }

    public TrialModel scenario() {
        return given.scenario();
    }

    /** Checks the formula that chose it, and its level, and gives its coverage of the bands. */
    public List<BandCoverage> of(Plannable optimal, int n, Narrative narrative) {
        Narrative checked = optimal.narrative();
        SizeOptions byFormula = SizeOptions.defaults().withMethod(SizeOptions.Method.FORMULA);
        PowerMethods methods = new PowerMethods(given.with(optimal), byFormula, checked);
        OperatingCharacteristics chances =
                methods.power(TrialSize.of(n), Execution.standard()).chances();
        checked.account().warnings().stream()
                .filter(warning -> warning.code() == Notice.Code.ROUGH_FORMULA)
                .forEach(warning -> narrative.warn(new Warning.OfOptimum(warning)));
        return of(optimal, n, chances, narrative);
    }

    /** The same, where these chances need no check. */
    public List<BandCoverage> of(Plannable optimal, int n, OperatingCharacteristics chances, Narrative narrative) {
        Study study = given.with(optimal);
        LevelCheck.of(study, narrative).run(TrialSize.of(n), Execution.standard());
        return new Coverage(study, study.trial(TrialSize.of(n), false), chances).reviewed(narrative);
    }

    /** A candidate's simulated chances, if enough trials of this size can be run. */
    public Optional<OperatingCharacteristics> simulated(Plannable candidate, int n) {
        if ((double) n * TRIALS > MOST_PATIENTS) {
            return Optional.empty();
        }
        Counter trials = CheckRuns.simulate(given.with(candidate), TrialSize.of(n), TRIALS, 1, Execution.standard());
        return Optional.of(trials.chances());
    }
}
