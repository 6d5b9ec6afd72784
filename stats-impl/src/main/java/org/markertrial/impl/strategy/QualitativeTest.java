package org.markertrial.impl.strategy;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.interim.RealLook;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.monitoring.TwoGroupTest;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/**
 * Gail and Simon's (1985) test that the marker groups' effects have opposite signs (docs/methods-strategy.md, "A
 * qualitative interaction"). With two groups it rejects when each passes a one-sided test, in opposite directions.
 */
record QualitativeTest(Level level, DefaultTest byDefault) implements StrategyTest, Hypothesis {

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
    public List<Hypothesis> hypotheses() {
        return List.of(this);
    }

    /** The smaller size of two values that have opposite signs, and otherwise 0. */
    private static double crossing(ToDoubleFunction<Band> value) {
        return crossing(value.applyAsDouble(Band.POSITIVE), value.applyAsDouble(Band.NEGATIVE));
    }

    private static double crossing(double positive, double negative) {
        return positive * negative < 0 ? Math.min(Math.abs(positive), Math.abs(negative)) : 0;
    }

    @Override
    public StoppingRule rule(Margin margin) {
        return StoppingRule.of(new Monitored(level, GroupTest.both(level, margin, byDefault)));
    }

    /** Both groups must pass a one-sided boundary at the same look, so the boundary of one test holds the level. */
    private record Monitored(Level level, List<EffectTest> parts) implements TwoGroupTest {
        @Override
        public Claim claim() {
            return Claim.QUALITATIVE;
        }

        @Override
        public double combine(double positive, double negative) {
            return crossing(positive, negative);
        }

        @Override
        public DoubleStream crossings(double positive, double z) {
            return DoubleStream.of(-z, z);
        }
    }

    private double z(AnalysisData observed) {
        return crossing(group -> GroupTest.contrast(observed, group, byDefault).z());
    }

    @Override
    public OptionalDouble statistic(AnalysisData observed, int sign) {
        return OptionalDouble.of(Math.pow(z(observed), 2));
    }

    @Override
    public void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct) {
        double z = z(observed);
        boolean rejected = look.judge(null).crossed(claim());
        Level boundary = look.level(claim());
        report.test(
                claim(),
                z * z,
                level.pValue(z),
                level.pValue(crossing(group -> observed.effect(group).z())),
                Analysis.Basis.of(rejected));
        report.step(new Analysis.Step(
                claim(),
                z * z,
                Math.pow(boundary.critical(), 2),
                level.pValue(z),
                boundary.alpha(),
                rejected,
                look.fraction(claim())));
        Band.KNOWN.forEach(
                group -> GroupTest.contrast(observed, group, byDefault).explain(group.label(), report.narrative()));
        boolean helpsPositives = report.sign() * observed.effect(Band.POSITIVE).z() > 0;
        report.narrative()
                .conclude(look.conclusion(
                        "The treatment " + (helpsPositives ? "helps" : "harms")
                                + " marker-positive patients and " + (helpsPositives ? "harms" : "helps")
                                + " marker-negative patients.",
                        "No qualitative interaction is shown."));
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
    public void requireEffect(AsymptoticModel model) {
        StrategyTest.requireEffect(
                crossing(group -> model.benefit(group.cells())),
                "the treatment does not help one marker group and harm the other");
    }
}
