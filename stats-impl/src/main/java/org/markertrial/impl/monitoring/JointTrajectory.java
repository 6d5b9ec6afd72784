package org.markertrial.impl.monitoring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.pipeline.Progress;

/**
 * The distribution of all a design's statistics at each look to come. They are functions of two independent walks, one
 * in the positives and one in the negatives.
 *
 * @param trajectories those of each test's parts
 * @param positiveTimes with {@code negativeTimes}, the times of the two walks
 * @param weights at each look, the positives' share of the variance of the test of all patients
 * @param negatives the negatives' share of the rest of that variance, which is below 1 if patients without a marker join the test
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record JointTrajectory(
        Map<Claim, Trajectory> trajectories,
        double[] positiveTimes,
        double[] negativeTimes,
        double[] weights,
        double negatives) {
    /** The looks must have a bar on the z scale for every test that they can make. */
    public Endings endings(StoppingRule rule, Progress start, List<Look> looks) {
        if (rule.tests().size() == 1 && rule.lead() instanceof EffectTest test) {
            return Endings.of(
                    rule,
                    of(test).exits(
                                    looks.stream()
                                            .map(look -> look.bar(test.claim()))
                                            .toList(),
                                    test.level().sides()));
        }
        Endings endings = new PlaneIntegral(this, rule, looks).from(start);
        return negatives > 1 - 1e-9 || rule.monitored().size() == rule.tests().size()
                ? endings
                : withUnknown(endings, start, looks);
    }

    /**
     * A test of all patients that is left to the end is made when the positives fail. Patients without a marker add noise
     * to it, as a longer last step of the negatives' walk would.
     */
    private Endings withUnknown(Endings known, Progress start, List<Look> looks) {
        int last = looks.size() - 1;
        double[] longer = negativeTimes.clone();
        longer[last] /= Math.max(1e-3, negatives);
        Endings diluted = new PlaneIntegral(
                        new JointTrajectory(trajectories, positiveTimes, longer, weights, 1), known.rule(), looks)
                .from(start);
        Map<Progress, Double> chances = new LinkedHashMap<>(known.byLook().get(last));
        chances.keySet().removeIf(state -> !state.crossed(Claim.POSITIVE));
        diluted.byLook().get(last).forEach((state, chance) -> {
            if (!state.crossed(Claim.POSITIVE)) {
                chances.put(state, chance);
            }
        });
        return new Endings(
                known.rule(),
                Stream.concat(known.byLook().stream().limit(last), Stream.of(chances))
                        .toList());
    }

    /** The positives' share of the variance at each look, from their share when both walks' times are 1. */
    public static double[] weights(double share, double[] positiveTimes, double[] negativeTimes) {
        return IntStream.range(0, positiveTimes.length)
                .mapToDouble(look ->
                        share * positiveTimes[look] / (share * positiveTimes[look] + (1 - share) * negativeTimes[look]))
                .toArray();
    }

    private Trajectory of(MonitoredTest test) {
        return Objects.requireNonNull(trajectories.get(test.claim()));
    }

    private double weight(MonitoredTest test, int look) {
        return test.claim() == Claim.POSITIVE ? 1 : test.claim() == Claim.NEGATIVE ? 0 : weights[look];
    }

    /** A test's statistic, when the walks stand at these standard deviates. */
    double z(MonitoredTest test, int look, double x, double y) {
        if (test instanceof TwoGroupTest both) {
            return both.combine(
                    z(both.parts().get(0), look, x, y), z(both.parts().get(1), look, x, y));
        }
        double weight = weight(test, look);
        return of(test).z(look, Math.sqrt(weight) * x + Math.sqrt(1 - weight) * y);
    }

    /** The positives' deviates at which the chance that a statistic passes a value can jump, or has a corner. */
    DoubleStream jumps(MonitoredTest test, int look, double z) {
        MonitoredTest first = test.parts().get(0);
        if (first.claim() != Claim.POSITIVE) {
            return DoubleStream.empty();
        }
        return (test instanceof TwoGroupTest ? DoubleStream.of(z, -z) : DoubleStream.of(z))
                .map(value -> of(first).deviate(look, value));
    }

    /** The negatives' deviates at which, with that of the positives, a statistic passes a value. */
    DoubleStream crossings(MonitoredTest test, int look, double x, double z) {
        if (test instanceof TwoGroupTest both) {
            return both.crossings(z(both.parts().get(0), look, x, 0), z)
                    .map(negative -> of(both.parts().get(1)).deviate(look, negative));
        }
        double weight = weight(test, look);
        return weight == 1
                ? DoubleStream.empty()
                : DoubleStream.of((of(test).deviate(look, z) - Math.sqrt(weight) * x) / Math.sqrt(1 - weight));
    }
}
