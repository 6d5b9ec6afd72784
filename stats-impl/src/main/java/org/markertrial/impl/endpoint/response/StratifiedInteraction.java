package org.markertrial.impl.endpoint.response;

import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.text.Narrative;

/**
 * The score test of the difference between two groups' Mantel-Haenszel risk differences, and the interval that inverts it
 * (docs/methods-strata.md).
 */
record StratifiedInteraction(MantelHaenszel positive, MantelHaenszel negative) implements Contrast {
    @Override
    public double value() {
        return positive.value() - negative.value();
    }

    /** At the groups' differences that have this interaction and keep their weighted mean. */
    private double varianceAt(double interaction) {
        double shift = (interaction - value()) / (positive.weight() + negative.weight());
        return positive.varianceAt(possible(positive.value() + shift * negative.weight()))
                + negative.varianceAt(possible(negative.value() - shift * positive.weight()));
    }

    private static double possible(double difference) {
        return Math.max(-1 + 1e-9, Math.min(1 - 1e-9, difference));
    }

    private double statisticAt(double interaction) {
        double distance = value() - interaction;
        return Math.abs(distance) < 1e-13 ? 0 : distance / Math.sqrt(varianceAt(interaction));
    }

    @Override
    public double z() {
        return statisticAt(0);
    }

    @Override
    public double information() {
        return 1 / varianceAt(0);
    }

    @Override
    public Estimate estimate(double tail) {
        double stdError = Math.hypot(positive.stdError(), negative.stdError());
        return Estimate.inverting(this::statisticAt, value(), stdError, 2, tail);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(
                name + ": Mantel-Haenszel difference in positives, in negatives, variance under the null hypothesis",
                positive.value(),
                negative.value(),
                varianceAt(0));
    }
}
