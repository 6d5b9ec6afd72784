package org.markertrial.impl.strategy;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Size;
import org.markertrial.impl.analysis.Diagnostics;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Score;

/**
 * Gail and Simon's (1985) test that the marker groups' effects have opposite signs (docs/methods-strategy.md, "A
 * qualitative interaction"). With two groups it rejects when each passes a one-sided test, in opposite directions.
 */
record QualitativeTest(Level level) implements StrategyTest, Hypothesis {
    private static final int MADE = Claims.of(Claim.QUALITATIVE);

    @Override
    public String name() {
        return "Gail-Simon";
    }

    @Override
    public String hypothesis() {
        return "the treatment does not help one marker group and harm the other (no qualitative interaction)";
    }

    @Override
    public Claim claim() {
        return Claim.QUALITATIVE;
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return List.of(this);
    }

    /** The smaller size of two values that have opposite signs, and otherwise 0. */
    private static double crossing(ToDoubleFunction<Band> value) {
        double positive = value.applyAsDouble(Band.POSITIVE);
        double negative = value.applyAsDouble(Band.NEGATIVE);
        return positive * negative < 0 ? Math.min(Math.abs(positive), Math.abs(negative)) : 0;
    }

    private static double z(AnalysisData observed) {
        return crossing(group -> observed.effect(group).z());
    }

    @Override
    public OptionalDouble statistic(AnalysisData observed, int sign) {
        return OptionalDouble.of(Math.pow(z(observed), 2));
    }

    @Override
    public void decide(int look, AnalysisData observed, TrialRecord record, Draws draws) {
        record.claim(level.passedBy(z(observed)) ? MADE : Claims.NONE);
    }

    @Override
    public void report(AnalysisData observed, Report report, UnaryOperator<Estimate> correct) {
        double z = z(observed);
        boolean rejected = level.passedBy(z);
        report.test(claim(), z * z, level.pValue(z), Analysis.Basis.of(rejected));
        report.step(new Analysis.Step(
                claim(), z * z, Math.pow(level.critical(), 2), level.pValue(z), level.alpha(), rejected));
        for (Band group : Band.KNOWN) {
            Contrast effect = observed.effect(group);
            effect.explain(group.label(), report.narrative());
            // Each group is tested in the direction in which it leans.
            Arms arms = Arms.within(group.cells());
            new Diagnostics(observed, report)
                    .level(
                            report.sign() * effect.z() > 0 ? arms : arms.reversed(),
                            level,
                            false,
                            () -> "Read it as approximate.");
        }
        boolean helpsPositives = report.sign() * observed.effect(Band.POSITIVE).z() > 0;
        report.narrative()
                .conclude(
                        !rejected
                                ? "No qualitative interaction is shown."
                                : "The treatment " + (helpsPositives ? "helps" : "harms")
                                        + " marker-positive patients and " + (helpsPositives ? "harms" : "helps")
                                        + " marker-negative patients.");
    }

    private double power(AsymptoticModel model) {
        Score positive = model.own(Band.POSITIVE);
        Score negative = model.own(Band.NEGATIVE);
        return passes(positive) * passes(negative.times(-1)) + passes(positive.times(-1)) * passes(negative);
    }

    private double passes(Score score) {
        return level.power(level.unitMean(score));
    }

    @Override
    public Map<Claim, Double> probabilities(AsymptoticModel model) {
        return Map.of(claim(), power(model));
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        Require.value(power > level.alpha(), "power", power, "above the test's level, " + Words.number(level.alpha()));
        AsymptoticModel typical = solver.typical();
        StrategyTest.requireEffect(
                crossing(group -> typical.benefit(group.cells())),
                "the treatment does not help one marker group and harm the other");
        double exact = solver.solve(model -> power(model) - power);
        return solver.row(claim(), power, exact, Solve.ceiling(exact), this::power);
    }
}
