package org.markertrial.impl.plan;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.result.Size;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Narrative;

/** Sizes a plan for one power by simulation. */
final class SimulatedSize {
    private static final double TAKEOVER_GAP = 0.008;

    private final Study study;
    private final PowerModel theory;
    private final SizeOptions options;
    private final double power;
    private final Narrative narrative;
    private Size.@Nullable Row start;

    SimulatedSize(Study study, PowerModel theory, SizeOptions options, double power, Narrative narrative) {
        this.study = study;
        this.theory = theory;
        this.options = options;
        this.power = power;
        this.narrative = narrative;
    }

    /** Looks change a size little, so a design's own formula leaves them out here. */
    private Size.Row start() {
        if (start == null) {
            start = (theory.general() ? study.plan().forStart() : study.plan().withMonitoring(null))
                    .power(options.claim())
                    .size(study.solver(theory.general()), power);
        }
        return start;
    }

    double startingPatients() {
        return start().nExact();
    }

    /** Starts from a size by theory that has failed its check, if {@code failed} is one. */
    PowerMethods.Sized find(@Nullable Double failed, Execution execution) {
        Target target = theory.target();
        SampleSizeSolver solver = study.solver(false);
        SizeSearch search = new SizeSearch(
                study.plan().forSimulation(narrative),
                solver,
                options,
                study.plan().errorControl().level().critical(),
                trials -> target.power().applyAsDouble(trials.chances()),
                narrative);
        double error = MonteCarlo.stdError(power, options.trials());
        // A size that replaces a theory's must be nearer the target than that was.
        SizeSearch.Found found = search.find(
                power,
                failed != null ? failed : solver.exact(start()),
                failed != null ? TAKEOVER_GAP : theory.general() ? 4 * error : 6 * error + 0.03,
                execution);
        OperatingCharacteristics chances = found.trials().chances();
        Size.Row row =
                search.row(found, target.claim(), power, target.reported().applyAsDouble(chances));
        return new PowerMethods.Sized(
                row.withOwnTestPower(study.plan().sharesClaim() ? chances.ownTest() : null), null, chances);
    }
}
