package org.markertrial.impl.plan;

import java.util.List;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Narrative;

/** What large-sample theory expects of a design. Only planning needs it. */
public interface PowerModel {

    /** Says what a reader should know, and warns where the design misleads, in a planned trial. */
    void advise(AsymptoticModel model, Narrative narrative);

    /** Says what {@link #probabilities} and {@link #size} cover, where that is not the whole trial. */
    default void qualifyFormulas(Narrative narrative) {}

    /** The large-sample chance of each claim. */
    OperatingCharacteristics probabilities(AsymptoticModel model);

    /** The same in the trial that a size describes. */
    default OperatingCharacteristics probabilities(SampleSizeSolver solver, Size.Row row) {
        return probabilities(solver, solver.trial(row));
    }

    default OperatingCharacteristics probabilities(SampleSizeSolver solver, TrialSize size) {
        return probabilities(solver.at(size));
    }

    /** Whether there is a formula good enough to be the default. */
    default boolean hasFormula() {
        return true;
    }

    /** Whether this is the theory that serves any rule. It is no quicker than simulation, which is then the default. */
    default boolean general() {
        return false;
    }

    Size.Row size(SampleSizeSolver solver, double power);

    /** The row of a size, with the chance of the claim that it is for. */
    default Size.Row row(SampleSizeSolver solver, double power, double exact, long rounded) {
        return solver.row(
                target().claim(),
                power,
                exact,
                rounded,
                model -> target().reported().applyAsDouble(probabilities(model)));
    }

    Target target();

    /** Whether {@link #size} gives each marker group its own number of patients. */
    default boolean hasQuotas() {
        return false;
    }

    /** What a size from {@link #size} is checked by. */
    default List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        return StatedPower.of(
                solver.trial(row),
                List.of(
                        new StatedPower.Figure(null, target().power()),
                        StatedPower.Figure.ofClaim(target().claim(), target().reported())));
    }

    /**
     * Whether the moments give the test's true power in a large trial with a perfect assay and proportional hazards. If
     * not, its power is always checked by simulation.
     */
    default boolean momentsSuffice() {
        return false;
    }
}
