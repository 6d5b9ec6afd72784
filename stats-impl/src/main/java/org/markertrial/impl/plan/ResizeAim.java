package org.markertrial.impl.plan;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.endpoint.response.ResponseAsymptotics;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Trajectory;

/** Writes into a rule for the size what it must know of the trial as that is planned (docs/methods-resizing.md, "The blinded rule"). */
record ResizeAim(Resizing resizing, PlannedTrial trial) {
    /**
     * {@code sized} is whether the size was found for a target, and {@code sizedFor} that target if it was a power. A
     * blinded rule that has no power of its own then keeps just the planned precision.
     */
    ResizeRule rule(boolean sized, @Nullable Double sizedFor) {
        ResizeRule rule = resizing.rule();
        double whole = trial.plan().counted().in(trial.last());
        Map<String, Double> shares = trial.plan().hypotheses().stream()
                .collect(Collectors.toMap(Hypothesis::id, own -> trial.count(own, trial.lastOf(own)) / whole));
        return rule.withShares(shares)
                .withStdError(rule.blinded() ? (Double) stdError(sized && rule.power() == null, sizedFor) : null);
    }

    private double stdError(boolean asPlanned, @Nullable Double sizedFor) {
        Hypothesis own = resizing.served();
        AsymptoticModel model = trial.model(own.comparison(), trial.analyses() - 1);
        double planned = Math.sqrt(
                resizing.unitVariance(model::patients, cells -> crude(model).variance(cells))
                        / model.count(own.population()));
        Score.checked(1 / planned);
        double has = sizedFor == null ? own.effect().score(model).drift() : driftFor(sizedFor);
        // With no effect to detect, all that there is to keep is the planned precision.
        return (has > 1e-6 && !asPlanned)
                ? planned * has / driftFor(resizing.rule().aim())
                : planned;
    }

    /** A blinded view has no strata. */
    private static AsymptoticModel crude(AsymptoticModel model) {
        Population given = model.population();
        return new ResponseAsymptotics(
                new Population(
                        given.scenario(),
                        given.kinds(),
                        given.enrolled(),
                        given.testPositive(),
                        new Factors(given.scenario(), Randomization.SIMPLE),
                        given.window()),
                model.n(),
                false);
    }

    /** The mean that the served test's final statistic needs for a power, if only its own efficacy boundaries stop it. */
    private double driftFor(double power) {
        Hypothesis own = resizing.served();
        double fixed = own.level().driftFor(power);
        if (!own.monitored()) {
            return fixed;
        }
        Boundary boundary = trial.bounds().efficacy(resizing.place());
        double[] times = IntStream.range(0, boundary.looks())
                .mapToDouble(boundary::fraction)
                .toArray();
        List<LookBounds> bars = IntStream.range(0, times.length)
                .mapToObj(look -> LookBounds.efficacyOnly(boundary.critical(look)))
                .toList();
        return Solve.firstReach(
                drift -> Trajectory.canonical(times, drift).exits(bars, 1).stream()
                                .mapToDouble(Trajectory.Exit::above)
                                .sum()
                        - power,
                fixed,
                100);
    }
}
