package org.markertrial.impl.designs.threshold;

import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.FormulaPower;
import org.markertrial.impl.plan.Target;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/**
 * The large-sample power and size of the overall test, and the paper's shortcut for procedure B. Moments never suffice: they
 * are the log-rank test's, and for survival this design's test is the likelihood ratio.
 */
record ThresholdPower(ThresholdPlan plan) implements FormulaPower {
    /** From Jiang's Table 1: the overall test's power over procedure B's, by the share who benefit. It is held below a tenth. */
    private static final UnivariateFunction POWER_RATIO = new LinearInterpolator()
            .interpolate(new double[] {0, 0.1, 0.25, 0.5, 0.75, 1}, new double[] {
                0.105 / 0.274, 0.105 / 0.274, 0.429 / 0.641, 0.888 / 0.952, 0.996 / 0.998, 0.965 / 0.943
            });

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        if (model instanceof SurvivalAsymptotics) {
            narrative.show("mean log hazard ratio over all patients", -OverallTest.meanEffect(model));
        } else {
            narrative.show("mean difference over all patients", model.benefit(Cells.ALL));
        }
    }

    @Override
    public void qualifyFormulas(Narrative narrative) {
        switch (plan.design().procedure()) {
            case A -> narrative.say(Remark.FIGURES_OF_OVERALL_TEST_ALONE);
            case B -> narrative.warn(Caution.PROCEDURE_B_SHORTCUT);
            case BROAD -> {}
        }
    }

    @Override
    public OperatingCharacteristics probabilities(AsymptoticModel model) {
        Require.that(
                hasFormula(),
                "method",
                "Procedure B has no formula for its power; simulate it, with `method` = \"auto\" or \"simulation\".");
        return FormulaPower.super.probabilities(model);
    }

    @Override
    public boolean hasFormula() {
        return !plan.procedureB();
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        FormulaPower.requireEffect(
                OverallTest.meanEffect(solver.typical()),
                solver.survival() ? "`hazard_ratio` is 1" : "both arms have the same mean");
        Require.that(
                hasFormula() || !solver.byMoments(),
                "method",
                "Procedure B has no moments; size it with `method` = \"auto\" or \"simulation\".");
        double ratio = hasFormula()
                ? 1
                : Math.min(POWER_RATIO.value(solver.population().testPositive()), (1 + power) / (2 * power));
        double exact = solve(0, solver, power * ratio);
        ToDoubleFunction<AsymptoticModel> chance =
                model -> Math.min(1, FormulaPower.super.probabilities(model).ownTest() / ratio);
        return solver.row(target().claim(), power, exact, Solve.ceiling(exact), chance);
    }

    @Override
    public Target target() {
        String claim = plan.broad() ? Claims.OVERALL : Claims.ANY;
        String test =
                switch (plan.design().procedure()) {
                    case A -> "the overall and subset tests together";
                    case B -> "the permutation test";
                    case BROAD -> "the test of all patients";
                };
        return Target.of(claim, test, Target.aim(claim, true));
    }
}
