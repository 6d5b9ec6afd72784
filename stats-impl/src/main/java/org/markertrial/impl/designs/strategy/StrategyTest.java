package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Narrative;

/** One of the tests that a strategy or stratified design can end with. */
interface StrategyTest {
    String name();

    String hypothesis();

    /** {@code margin} gives the scale and direction of the effects. */
    List<Hypothesis> hypotheses(NullHypothesis margin, @Nullable Monitoring monitoring);

    /** Reports the decision and its working; {@code correct} is applied to the estimate of an interaction. */
    void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct);

    /** The power for one of its hypotheses, without interim looks. */
    double power(AsymptoticModel model, int hypothesis);

    /** Refuses a scenario in which no size gives the test power. */
    void requireEffect(AsymptoticModel model);

    /** The size, not rounded, at which a hypothesis has a power without interim looks. */
    default double solve(SampleSizeSolver solver, Hypothesis hypothesis, double power) {
        CriticalValue.requirePower(power, hypothesis.alpha());
        return solver.solve(model -> power(model, 0) - power);
    }

    default long round(double n) {
        return Solve.ceiling(n);
    }

    default void advise(AsymptoticModel model, Narrative narrative) {}

    /** Refuses to size a trial for no effect. */
    static void requireEffect(double effect, String absent) {
        Require.that(
                Math.abs(effect) > SampleSizeSolver.NO_EFFECT,
                "scenario",
                "The effect to be detected is zero: " + absent + ". No trial size gives power against it.");
    }
}
