package org.markertrial.impl.strategy;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Size;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.interim.RealLook;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.SequentialPower;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.StatedPower;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/** One of the tests that a strategy or stratified design can end with. */
interface StrategyTest {
    String name();

    String hypothesis();

    List<Hypothesis> hypotheses();

    default List<Claim> claims() {
        return hypotheses().stream().map(Hypothesis::claim).toList();
    }

    /** The test as it is made at each look. {@code margin} gives the scale and direction of the effects. */
    StoppingRule rule(Margin margin);

    /** Reports the decision and its working; {@code correct} is applied to the estimate of an interaction. */
    void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct);

    /** Without interim looks. */
    Map<Claim, Double> probabilities(AsymptoticModel model);

    /** With any interim looks. */
    default Map<Claim, Double> probabilities(AsymptoticModel model, @Nullable Monitoring monitoring) {
        return monitoring == null
                ? probabilities(model)
                : monitored(model, monitoring).probabilities(claims(), model);
    }

    default SequentialPower monitored(AsymptoticModel model, Monitoring monitoring) {
        return SequentialPower.of(rule(Margin.of(null, model.population().scenario())), monitoring);
    }

    /** Refuses a scenario in which no size gives the test power. */
    void requireEffect(AsymptoticModel model);

    /** The size, not rounded, at which the first claim has a power without interim looks. */
    default double solve(SampleSizeSolver solver, double power) {
        MonitoredTest test =
                rule(Margin.of(null, solver.population().scenario())).lead();
        Level.requirePower(power, test.alpha());
        return solver.solve(model -> Objects.requireNonNull(probabilities(model).get(test.claim())) - power);
    }

    default long round(double n) {
        return Solve.ceiling(n);
    }

    default Size.Row size(SampleSizeSolver solver, double power, @Nullable Monitoring monitoring) {
        Claim claim = claims().get(0);
        requireEffect(solver.typical());
        double exact = monitoring == null
                ? solve(solver, power)
                : solver.solve(monitored(solver.typical(), monitoring), claim, power);
        return solver.row(
                claim,
                power,
                exact,
                round(exact),
                model -> Objects.requireNonNull(probabilities(model, monitoring).get(claim)));
    }

    default Target target() {
        return Target.of("the " + name() + " test", chances -> chances.of(claims().get(0)));
    }

    default List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row, @Nullable Monitoring monitoring) {
        return StatedPower.of(solver.trial(row), target());
    }

    default void advise(AsymptoticModel model, Narrative narrative) {}

    default void qualifyFormulas(Narrative narrative) {}

    /** Refuses to size a trial for no effect. */
    static void requireEffect(double effect, String absent) {
        Require.that(
                Math.abs(effect) > SampleSizeSolver.NO_EFFECT,
                "scenario",
                "The effect to be detected is zero: " + absent + ". No trial size gives power against it.");
    }
}
