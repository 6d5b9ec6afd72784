package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.TwoGroupTest;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.StrategyFinding;

/**
 * Gail and Simon's (1985) test that the marker groups' effects have opposite signs (docs/methods-strategy.md, "A
 * qualitative interaction"). With two groups it rejects when each passes a one-sided test, in opposite directions.
 */
record QualitativeTest(CriticalValue level, DefaultTest byDefault) implements StrategyTest {

    @Override
    public String name() {
        return "Gail-Simon";
    }

    @Override
    public String hypothesis() {
        return "the treatment does not help one marker group and harm the other (no qualitative interaction)";
    }

    /** The smaller size of two values that have opposite signs, and otherwise 0. */
    private static double crossing(ToDoubleFunction<Band> value) {
        return crossing(value.applyAsDouble(Band.POSITIVE), value.applyAsDouble(Band.NEGATIVE));
    }

    private static double crossing(double positive, double negative) {
        return positive * negative < 0 ? Math.min(Math.abs(positive), Math.abs(negative)) : 0;
    }

    @Override
    public List<Hypothesis> hypotheses(NullHypothesis margin, @Nullable Monitoring monitoring) {
        return List.of(Hypothesis.of(
                Claims.QUALITATIVE,
                Cells.ALL,
                new Monitored(GroupTest.both(level, margin, byDefault, null)),
                level,
                monitoring));
    }

    /** Both groups must pass a one-sided boundary at the same look, so the boundary of one test holds the level. */
    private record Monitored(List<Hypothesis> parts) implements TwoGroupTest {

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
    public void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct) {
        double z = z(observed);
        look.judge(null);
        boolean rejected = look.rejected(Claims.QUALITATIVE);
        CriticalValue boundary = look.level(Claims.QUALITATIVE);
        report.test(
                Claims.QUALITATIVE,
                z * z,
                level.pValue(z),
                level.pValue(crossing(group -> observed.effect(group).z())),
                Analysis.Basis.of(rejected));
        report.step(new Analysis.Step(
                Claims.QUALITATIVE,
                z * z,
                Math.pow(boundary.critical(), 2),
                level.pValue(z),
                boundary.alpha(),
                rejected,
                look.fraction(Claims.QUALITATIVE)));
        Band.KNOWN.forEach(
                group -> GroupTest.contrast(observed, group, byDefault).explain(group.label(), report.narrative()));
        boolean helpsPositives = report.sign() * observed.effect(Band.POSITIVE).z() > 0;
        report.narrative()
                .conclude(look.conclusion(
                        new StrategyFinding.OppositeEffects(helpsPositives), Remark.NO_QUALITATIVE_INTERACTION));
    }

    @Override
    public double power(AsymptoticModel model, int hypothesis) {
        Score positive = model.own(Band.POSITIVE);
        Score negative = model.own(Band.NEGATIVE);
        return passes(positive) * passes(negative.times(-1)) + passes(positive.times(-1)) * passes(negative);
    }

    private double passes(Score score) {
        return level.power(level.unitMean(score));
    }

    @Override
    public void requireEffect(AsymptoticModel model) {
        StrategyTest.requireEffect(
                crossing(group -> model.benefit(group.cells())),
                "the treatment does not help one marker group and harm the other");
    }
}
