package org.markertrial.impl.rule.theory;

import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Monitor;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.TwoGroupTest;

/**
 * A large-sample trial whose statistics are functions of two independent walks, one in the positives and one in the negatives.
 *
 * @param positiveTimes with {@code negativeTimes}, the times of the two walks
 * @param weights at each look, the positives' share of the variance of the test of all patients
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record JointTrajectory(LargeSampleTrial trial, double[] positiveTimes, double[] negativeTimes, double[] weights) {
    JointTrajectory(LargeSampleTrial trial) {
        this(trial, variance(trial, Band.POSITIVE), variance(trial, Band.NEGATIVE), weights(trial));
    }

    private static double[] variance(LargeSampleTrial trial, Band band) {
        return Objects.requireNonNull(
                Objects.requireNonNull(trial.variances().get(0)).get(band));
    }

    private static double total(LargeSampleTrial trial, int look) {
        return Objects.requireNonNull(trial.variances().get(0)).values().stream()
                .mapToDouble(own -> own[look])
                .sum();
    }

    private static double[] weights(LargeSampleTrial trial) {
        double[] positive = variance(trial, Band.POSITIVE);
        return IntStream.range(0, positive.length)
                .mapToDouble(look -> positive[look] / total(trial, look))
                .toArray();
    }

    /**
     * A test of all patients that is left to the end is made when the positives fail. Patients without a marker add noise to
     * it, as a longer last step of the negatives' walk would.
     */
    OperatingCharacteristics run(Monitor monitor, Progress start) {
        TrialPlan plan = monitor.bounds().plan();
        int last = weights.length - 1;
        double negatives = negativeTimes[last] / (total(trial, last) - positiveTimes[last]);
        OperatingCharacteristics chances = new OperatingCharacteristics(plan, trial.first() + last + 1);
        boolean diluted = negatives <= 1 - 1e-9 && !plan.hypotheses().stream().allMatch(Hypothesis::monitored);
        new PlaneIntegral(this, monitor, chances, (look, state) -> !diluted || look < last || state.rejected(0))
                .from(start);
        if (diluted) {
            double[] longer = negativeTimes.clone();
            longer[last] /= Math.max(1e-3, negatives);
            new PlaneIntegral(
                            new JointTrajectory(trial, positiveTimes, longer, weights),
                            monitor,
                            chances,
                            (look, state) -> look == last && !state.rejected(0))
                    .from(start);
        }
        return chances;
    }

    private double weight(Hypothesis test, int look) {
        return test.population().equals(Cells.POSITIVE)
                ? 1
                : test.population().equals(Cells.NEGATIVE) ? 0 : weights[look];
    }

    /** A test's statistic, when the walks stand at these standard deviates. */
    double z(Hypothesis test, int look, double x, double y) {
        if (test.test() instanceof TwoGroupTest both) {
            return both.combine(
                    z(both.parts().get(0), look, x, y), z(both.parts().get(1), look, x, y));
        }
        double weight = weight(test, look);
        return trial.of(test).z(look, Math.sqrt(weight) * x + Math.sqrt(1 - weight) * y);
    }

    /** The positives' deviates at which the chance that a statistic passes a value can jump, or has a corner. */
    DoubleStream jumps(Hypothesis test, int look, double z) {
        Hypothesis first = test.parts().get(0);
        if (!first.population().equals(Cells.POSITIVE)) {
            return DoubleStream.empty();
        }
        return (test.test() instanceof TwoGroupTest ? DoubleStream.of(z, -z) : DoubleStream.of(z))
                .map(value -> trial.of(first).deviate(look, value));
    }

    /** The negatives' deviates at which, with that of the positives, a statistic passes a value. */
    DoubleStream crossings(Hypothesis test, int look, double x, double z) {
        if (test.test() instanceof TwoGroupTest both) {
            return both.crossings(z(both.parts().get(0), look, x, 0), z)
                    .map(negative -> trial.of(both.parts().get(1)).deviate(look, negative));
        }
        double weight = weight(test, look);
        return weight == 1
                ? DoubleStream.empty()
                : DoubleStream.of((trial.of(test).deviate(look, z) - Math.sqrt(weight) * x) / Math.sqrt(1 - weight));
    }
}
