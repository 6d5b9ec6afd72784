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
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.NullProcess;
import org.markertrial.impl.rule.RadialWalk;
import org.markertrial.impl.rule.TwoGroupTest;
import org.markertrial.impl.text.Remark;

/** The chi-square test, on two degrees of freedom, of an effect in either marker group. */
final class JointTest implements StrategyTest {

    private final double alpha;
    private final double critical;

    private final DefaultTest byDefault;

    JointTest(double alpha, DefaultTest byDefault) {
        this.byDefault = byDefault;
        this.alpha = alpha;
        critical = -2 * Math.log(alpha);
    }

    @Override
    public String name() {
        return "joint chi-square";
    }

    @Override
    public String hypothesis() {
        return "the treatment has no effect in either marker group";
    }

    private static double sumOfSquares(ToDoubleFunction<Band> z) {
        return Math.pow(z.applyAsDouble(Band.POSITIVE), 2) + Math.pow(z.applyAsDouble(Band.NEGATIVE), 2);
    }

    private double chiSquare(AnalysisData observed) {
        return sumOfSquares(
                group -> GroupTest.contrast(observed, group, byDefault).z());
    }

    @Override
    public List<Hypothesis> hypotheses(NullHypothesis margin, @Nullable Monitoring monitoring) {
        return List.of(Hypothesis.of(
                Claims.ANY,
                Cells.ALL,
                new Monitored(GroupTest.both(CriticalValue.twoSided(alpha), margin, byDefault, null)),
                new CriticalValue(Math.sqrt(critical), 1),
                monitoring));
    }

    /** Its statistic is the root of the chi-square. */
    private record Monitored(List<Hypothesis> parts) implements TwoGroupTest {

        @Override
        public NullProcess nullProcess() {
            return RadialWalk.START;
        }

        @Override
        public double combine(double positive, double negative) {
            return Math.hypot(positive, negative);
        }

        @Override
        public DoubleStream crossings(double positive, double z) {
            return Math.abs(positive) >= z
                    ? DoubleStream.empty()
                    : DoubleStream.of(-1, 1).map(side -> side * Math.sqrt(z * z - positive * positive));
        }
    }

    @Override
    public void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct) {
        double statistic = chiSquare(observed);
        double p = Math.exp(-statistic / 2);
        look.judge(null);
        boolean rejected = look.rejected(Claims.ANY);
        double boundary = Math.pow(look.level(Claims.ANY).critical(), 2);
        report.test(
                Claims.ANY,
                statistic,
                p,
                Math.exp(-sumOfSquares(group -> observed.effect(group).z()) / 2),
                Analysis.Basis.of(rejected));
        report.step(new Analysis.Step(
                Claims.ANY, statistic, boundary, p, Math.exp(-boundary / 2), rejected, look.fraction(Claims.ANY)));
        Band.KNOWN.forEach(
                group -> GroupTest.contrast(observed, group, byDefault).explain(group.label(), report.narrative()));
        report.narrative().conclude(look.conclusion(Remark.EFFECT_IN_SOME_GROUP, Remark.NOT_REJECTED));
    }

    /** One less the chance that both statistics lie inside the critical circle, by an integral round it. */
    @Override
    public double power(AsymptoticModel model, int hypothesis) {
        Score positive = model.own(Band.POSITIVE);
        Score negative = model.own(Band.NEGATIVE);
        Score.checked(positive.drift() / positive.sd() + negative.drift() / negative.sd());
        double radius = Math.sqrt(critical);
        return 1
                - Quadrature.over(-Math.PI / 2, Math.PI / 2, 0.4).integrate(angle -> {
                    double across = radius * Math.cos(angle);
                    double inside = Normal.above((-across - negative.drift()) / negative.sd())
                            - Normal.above((across - negative.drift()) / negative.sd());
                    return Normal.density((radius * Math.sin(angle) - positive.drift()) / positive.sd())
                            / positive.sd()
                            * across
                            * inside;
                });
    }

    @Override
    public void requireEffect(AsymptoticModel model) {
        StrategyTest.requireEffect(Math.sqrt(sumOfSquares(group -> model.benefit(group.cells()))), hypothesis());
    }
}
