package org.markertrial.impl.monitoring;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Score;

/** The chances of a monitored trial that follows all its boundaries, by numerical integration (docs/methods-monitoring.md, "Power and size"). */
public record SequentialPower(PlannedLooks planned) {
    /** More than enough to settle the inflation factor to the last digits. */
    private static final int ROUNDS = 20;

    public static SequentialPower of(StoppingRule rule, Monitoring monitoring) {
        return new SequentialPower(new PlannedLooks(rule, monitoring));
    }

    private MonitoredTest lead() {
        return planned.rule().lead();
    }

    /** The power of the test that the trial is sized for, in the direction of its effect. */
    public double power(AsymptoticModel model) {
        return power(lead().claim(), model);
    }

    /** The same for any test that is made at every look. */
    public double power(Claim claim, AsymptoticModel model) {
        return planned.rule().test(claim) instanceof EffectTest test
                ? power(exits(test, model))
                : endings(model).probability(claim);
    }

    private static double power(List<Trajectory.Exit> exits) {
        return Math.min(
                1,
                Math.max(
                        exits.stream().mapToDouble(Trajectory.Exit::above).sum(),
                        exits.stream().mapToDouble(Trajectory.Exit::below).sum()));
    }

    /** The same as a function of the mean of the final statistic, with the boundaries of a trial like this one. */
    public DoubleUnaryOperator powerByDrift(AsymptoticModel model) {
        List<Bar> bars = planned.inZ(lead(), model);
        double[] times = times(lead().population(), model);
        return drift -> power(
                Trajectory.canonical(times, drift).exits(bars, lead().level().sides()));
    }

    /** The chance that this test has crossed an efficacy boundary by each look. */
    public double[] cumulative(AsymptoticModel model) {
        double[] chances;
        if (lead() instanceof EffectTest test) {
            chances = exits(test, model).stream()
                    .mapToDouble(exit -> exit.above() + exit.below())
                    .toArray();
        } else {
            Endings endings = endings(model);
            chances = IntStream.range(0, endings.byLook().size())
                    .mapToDouble(look -> endings.endingAt(look, state -> state.crossed(lead().claim())))
                    .toArray();
        }
        Arrays.parallelPrefix(chances, (sum, next) -> Math.min(1, sum + next));
        return chances;
    }

    private List<Trajectory.Exit> exits(EffectTest test, AsymptoticModel model) {
        return trajectory(test, model)
                .exits(planned.inZ(test, model), test.level().sides());
    }

    public Map<Claim, Double> probabilities(List<Claim> claims, AsymptoticModel model) {
        Endings endings = endings(model);
        return claims.stream().collect(Collectors.toMap(claim -> claim, endings::probability));
    }

    public Endings endings(AsymptoticModel model) {
        StoppingRule rule = planned.rule();
        List<Look> looks = planned.looks(test -> planned.inZ(test, model));
        Map<Claim, Trajectory> trajectories = new EnumMap<>(Claim.class);
        for (MonitoredTest test : rule.tests()) {
            test.parts().forEach(part -> trajectories.put(part.claim(), trajectory(part, model)));
            if (!rule.monitors(test.claim())) {
                looks.get(looks.size() - 1)
                        .bars()
                        .put(test.claim(), Bar.last(test.level(model::patients).critical()));
            }
        }
        boolean plane = trajectories.size() > 1;
        double[] positive = times(plane ? Cells.POSITIVE : Cells.ALL, model);
        double[] negative = times(plane ? Cells.NEGATIVE : Cells.ALL, model);
        boolean overall = plane && trajectories.containsKey(Claim.OVERALL);
        double share = overall ? share(Band.POSITIVE, model) : 0.5;
        return new JointTrajectory(
                        trajectories,
                        positive,
                        negative,
                        JointTrajectory.weights(share, positive, negative),
                        overall ? share(Band.NEGATIVE, model) / (1 - share) : 1)
                .endings(rule, Progress.START, looks);
    }

    /** A group's share of the variance of the test of all patients. */
    private double share(Band group, AsymptoticModel model) {
        double nullValue = lead().parts().get(0).margin(model::patients).value();
        return Math.min(
                1 - 1e-12,
                model.score(List.of(group), nullValue).variance()
                        / model.score(model.bands(), nullValue).variance());
    }

    private double[] times(Cells cells, AsymptoticModel model) {
        return planned.fractions(cells, model).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private Trajectory trajectory(EffectTest test, AsymptoticModel model) {
        double[] times = times(test.population(), model);
        // A part of a two-group test has no boundary of its own to inflate its information.
        if (model.byMoments() || !planned.rule().tests().contains(test)) {
            List<Score> scores = planned.monitoring().looks().stream()
                    .map(look -> test.score(model.atLook(look)))
                    .toList();
            return new Trajectory(
                    times,
                    scores.stream()
                            .mapToDouble(score -> Score.checked(score.drift()))
                            .toArray(),
                    scores.stream()
                            .mapToDouble(score -> Math.max(1e-6, Score.checked(score.sd())))
                            .toArray());
        }
        return Trajectory.canonical(times, formulaDrift(test, model));
    }

    /**
     * The formula's trial is the fixed one, enlarged by the inflation factor of its boundaries. A statistic whose variance
     * is not 1 stands for one whose is, at a critical value that is enlarged by the root of that factor.
     */
    private double formulaDrift(EffectTest test, AsymptoticModel model) {
        Score score = test.score(model);
        Level level = test.level(model::patients);
        double sign = level.sides() == 2 && score.mean() < 0 ? -1 : 1;
        double drift = level.unitMean(score);
        if (score.sd() == 1 || !planned.rule().monitors(test.claim())) {
            return sign * drift;
        }
        List<Bar> bars = planned.inZ(test, model);
        double[] times = times(test.population(), model);
        for (int round = 0; round < ROUNDS; round++) {
            // The factor is a ratio of two vanishing numbers at a very low power, and is lost in rounding at a very
            // high one.
            double at = Math.max(level.critical(), Math.min(level.critical() + 4, drift));
            double power = power(Trajectory.canonical(times, sign * at).exits(bars, level.sides()));
            double inflation = at / Math.max(at / 2, Math.min(at, level.critical() - Normal.critical(power)));
            double before = drift;
            drift = new Level(inflation * level.critical(), level.sides()).unitMean(score);
            if (Math.abs(drift - before) < 1e-10) {
                break;
            }
        }
        return sign * drift;
    }
}
