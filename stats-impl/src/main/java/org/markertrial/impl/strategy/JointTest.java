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
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Score;

/** The chi-square test, on two degrees of freedom, of an effect in either marker group. */
final class JointTest implements StrategyTest, Hypothesis {
    private static final int MADE = Claims.of();

    private final double alpha;
    private final double critical;

    JointTest(double alpha) {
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

    private static double chiSquare(AnalysisData observed) {
        return sumOfSquares(group -> observed.effect(group).z());
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return List.of(this);
    }

    private boolean significant(double chiSquare) {
        return chiSquare > critical;
    }

    @Override
    public void decide(int look, AnalysisData observed, TrialRecord record, Draws draws) {
        record.claim(significant(chiSquare(observed)) ? MADE : Claims.NONE);
    }

    @Override
    public void report(AnalysisData observed, Report report, UnaryOperator<Estimate> correct) {
        double statistic = chiSquare(observed);
        double p = Math.exp(-statistic / 2);
        boolean rejected = significant(statistic);
        report.test(Claim.ANY, statistic, p, Analysis.Basis.of(rejected));
        report.step(new Analysis.Step(Claim.ANY, statistic, critical, p, alpha, rejected));
        Band.KNOWN.forEach(group -> observed.effect(group).explain(group.label(), report.narrative()));
        report.narrative()
                .conclude(
                        rejected
                                ? "The treatment has an effect, for good or ill, in at least one marker group."
                                : "The null hypothesis is not rejected.");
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
    public Size.Row size(SampleSizeSolver solver, double power) {
        Require.value(power > alpha, "power", power, "above the test's level, " + Words.number(alpha));
        StrategyTest.requireEffect(
                Math.sqrt(sumOfSquares(group -> solver.typical().benefit(group.cells()))), hypothesis());
        double exact = solver.solve(model -> power(model) - power);
        return solver.row(Claim.ANY, power, exact, Solve.ceiling(exact), this::power);
    }
}
