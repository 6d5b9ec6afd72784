package org.markertrial.impl.plan;

import java.util.List;
import java.util.function.Function;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Narrative;

/** A plan's large-sample theory, averaged over the rows of a prior (docs/methods-priors.md, "Assurance"). */
record Assurance(Study study, PowerModel single) implements PowerModel {
    /** Beyond so many rows, a theory that has no closed form is slower than simulation. */
    private static final int FEW = 8;

    /** Two powers this near are the same, for such a theory. */
    private static final double RESOLUTION = 5e-5;

    /** Whether each row's chances are an integral. */
    static boolean integrates(Plannable plan) {
        return plan.analyses() > 1 || plan.staging() != null || plan.power().general();
    }

    private OperatingCharacteristics mean(Function<Study, AsymptoticModel> model) {
        Prior prior = study.prior();
        List<OperatingCharacteristics> rows =
                prior.each(scenario -> single.probabilities(model.apply(study.under(scenario))));
        return OperatingCharacteristics.mixed(rows, row -> prior.rows().get(row).weight(), study.truths()::caseOf);
    }

    /** At the size that the model has. */
    @Override
    public OperatingCharacteristics probabilities(AsymptoticModel model) {
        double size =
                study.solver(false).findsFollowUp() ? study.plan().counted().in(model) : model.n();
        return mean(row -> row.solver(model.byMoments()).at(size));
    }

    @Override
    public OperatingCharacteristics probabilities(SampleSizeSolver solver, TrialSize size) {
        return mean(row -> row.model(size, solver.byMoments()));
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        CriticalValue.requirePower(power, study.plan().design().alpha());
        Require.that(
                !single.hasQuotas(),
                "scenario",
                "A per-group size gives each marker group a quota for its own effect, so it needs one scenario. Under a prior, find the power at several sizes.");
        if (study.plan().staging() != null) {
            solver.requireFreePatients("A trial that may enrich is sized by its patients");
        }
        double exact = solver.solve(
                model -> target().power().applyAsDouble(probabilities(model)),
                power,
                integrates(study.plan()) ? RESOLUTION : 0,
                most -> AssuranceCurve.unreached(power, most, target()));
        return row(solver, power, exact, Solve.ceiling(exact));
    }

    @Override
    public Target target() {
        return single.target();
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        single.advise(model, narrative);
    }

    @Override
    public boolean hasFormula() {
        return single.hasFormula();
    }

    @Override
    public boolean general() {
        return single.general() || (integrates(study.plan()) && study.prior().size() > FEW);
    }
}
