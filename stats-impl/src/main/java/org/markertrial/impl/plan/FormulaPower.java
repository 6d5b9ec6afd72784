package org.markertrial.impl.plan;

import org.markertrial.api.internal.Require;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.SampleSizeSolver;

/**
 * The power and size of a design that is sized for one of its tests, at that test's own level: in closed form, or by
 * quadrature if it has interim looks. A test is given by its hypothesis's place.
 */
public interface FormulaPower extends PowerModel {
    TrialPlan plan();

    /** The mean that a statistic of unit variance would need to have the power of a test of one effect. */
    default double effectiveDrift(int place, AsymptoticModel model) {
        Hypothesis own = plan().hypotheses().get(place);
        return plan().adjusted(place, own.level(), model::patients)
                .unitMean(own.effect().score(model));
    }

    /** That of one test, without interim looks. */
    default double power(int place, AsymptoticModel model) {
        CriticalValue level =
                plan().adjusted(place, plan().hypotheses().get(place).level(), model::patients);
        return level.power(effectiveDrift(place, model));
    }

    /** The chances without interim looks. These are of the first test alone. */
    default OperatingCharacteristics withoutLooks(AsymptoticModel model) {
        double power = power(0, model);
        return OperatingCharacteristics.of(plan(), 1 - power, power);
    }

    @Override
    default OperatingCharacteristics probabilities(AsymptoticModel model) {
        if (plan().analyses() == 1) {
            return withoutLooks(model);
        }
        SequentialPower monitored = new SequentialPower(plan(), model);
        return plan().sharesClaim() ? monitored.chances().withOwnTest(monitored.power(0)) : monitored.chances();
    }

    /** The size, not rounded, at which one test has a power. */
    default double solve(int place, SampleSizeSolver solver, double power) {
        Hypothesis own = plan().hypotheses().get(place);
        if (plan().analyses() > 1) {
            return SequentialPower.solve(plan(), place, solver, power);
        }
        if (own.test() instanceof EffectTest) {
            double needed = own.level().driftFor(power);
            return solver.solve(model -> effectiveDrift(place, model) - needed);
        }
        CriticalValue.requirePower(power, own.alpha());
        return solver.solve(model -> power(place, model) - power);
    }

    /** Refuses to size a two-sided test for no effect, which {@code absent} puts in words. */
    static void requireEffect(double effect, String absent) {
        Require.that(
                Math.abs(effect) > SampleSizeSolver.NO_EFFECT,
                "scenario",
                "The effect to be detected is zero: " + absent + ". No trial size gives power against it.");
    }
}
