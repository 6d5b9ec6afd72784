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
import org.markertrial.impl.monitoring.NullProcess;
import org.markertrial.impl.monitoring.RadialWalk;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.monitoring.TwoGroupTest;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/** The chi-square test, on two degrees of freedom, of an effect in either marker group. */
final class JointTest implements StrategyTest, Hypothesis {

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

    @Override
    public Claim claim() {
        return Claim.ANY;
    }

    @Override
    public OptionalDouble statistic(AnalysisData observed, int sign) {
        return OptionalDouble.of(chiSquare(observed));
    }

    private double chiSquare(AnalysisData observed) {
        return sumOfSquares(
                group -> GroupTest.contrast(observed, group, byDefault).z());
    }

    @Override
    public List<Hypothesis> hypotheses() {
        return List.of(this);
    }

    @Override
    public StoppingRule rule(Margin margin) {
        return StoppingRule.of(new Monitored(
                new Level(Math.sqrt(critical), 1), GroupTest.both(Level.twoSided(alpha), margin, byDefault)));
    }

    /** Its statistic is the root of the chi-square. */
    private record Monitored(Level level, List<EffectTest> parts) implements TwoGroupTest {
        @Override
        public Claim claim() {
            return Claim.ANY;
        }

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
        boolean rejected = look.judge(null).crossed(Claim.ANY);
        double boundary = Math.pow(look.level(Claim.ANY).critical(), 2);
        report.test(
                Claim.ANY,
                statistic,
                p,
                Math.exp(-sumOfSquares(group -> observed.effect(group).z()) / 2),
                Analysis.Basis.of(rejected));
        report.step(new Analysis.Step(
                Claim.ANY, statistic, boundary, p, Math.exp(-boundary / 2), rejected, look.fraction(Claim.ANY)));
        Band.KNOWN.forEach(
                group -> GroupTest.contrast(observed, group, byDefault).explain(group.label(), report.narrative()));
        report.narrative()
                .conclude(look.conclusion(
                        "The treatment has an effect, for good or ill, in at least one marker group.",
                        "The null hypothesis is not rejected."));
    }

    /** One less the chance that both statistics lie inside the critical circle, by an integral round it. */
    private double power(AsymptoticModel model) {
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
    public Map<Claim, Double> probabilities(AsymptoticModel model) {
        return Map.of(Claim.ANY, Math.min(1, power(model)));
    }

    @Override
    public void requireEffect(AsymptoticModel model) {
        StrategyTest.requireEffect(Math.sqrt(sumOfSquares(group -> model.benefit(group.cells()))), hypothesis());
    }
}
