package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.markertrial.api.design.TestMethod;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.text.Narrative;

/**
 * The score and likelihood-ratio tests of a contrast of independent binomials, and the intervals that invert them
 * (docs/methods-strategy.md, "Binary tests"). The rates that maximise the likelihood for a given contrast form a path
 * with one parameter, the Lagrange multiplier, so a test and each end of an interval are one root each.
 */
final class BinomialContrast implements Contrast {
    private static final double LARGEST_MULTIPLIER = 1e18;

    private final double[] patients;
    private final double[] responders;
    private final double[] weight;

    private final double estimate;
    private final double prevalenceTerm;
    private final boolean score;
    private final double nullMultiplier;

    BinomialContrast(BinaryData observed, LinearContrast contrast, TestMethod test) {
        this(
                byTerm(contrast, term -> observed.patients(term.cells())),
                byTerm(contrast, term -> observed.responders(term.cells())),
                byTerm(contrast, LinearContrast.Term::weight),
                contrast.nullValue(),
                contrast.prevalenceTerm(observed::mean),
                test == TestMethod.SCORE);
    }

    /** The score test of one table's risk difference. */
    BinomialContrast(FourfoldTable table, double nullValue) {
        this(table, 1, nullValue);
    }

    /** The score test that one table's risk ratio has a value. */
    static BinomialContrast ofRatio(FourfoldTable table, double ratio) {
        return new BinomialContrast(table, ratio, 0);
    }

    private BinomialContrast(FourfoldTable table, double controlWeight, double nullValue) {
        this(
                new double[] {table.treated(), table.control()},
                new double[] {table.treatedResponders(), table.controlResponders()},
                new double[] {1, -controlWeight},
                nullValue,
                0,
                true);
    }

    private BinomialContrast(
            double[] patients,
            double[] responders,
            double[] weight,
            double nullValue,
            double prevalenceTerm,
            boolean score) {
        this.patients = patients;
        this.responders = responders;
        this.weight = weight;

        this.prevalenceTerm = prevalenceTerm;
        this.score = score;
        estimate = contrastAt(0);
        nullMultiplier = Math.abs(estimate - nullValue) < 1e-13 ? 0 : multiplierAt(nullValue);
    }

    /** Where the path has a contrast that is not the estimate. Two rates that are equal there are the pooled rate. */
    private double multiplierAt(double contrast) {
        if (contrast == 0 && weight.length == 2 && weight[0] == -weight[1]) {
            double all = patients[0] + patients[1];
            double responding = responders[0] + responders[1];
            double excess = responders[0] * patients[1] - responders[1] * patients[0];
            return excess * all / (responding * (all - responding) * weight[0]);
        }
        double side = Math.signum(estimate - contrast);
        return side * reach(size -> side * (contrast - contrastAt(side * size)));
    }

    private static double[] byTerm(LinearContrast contrast, ToDoubleFunction<LinearContrast.Term> value) {
        double[] values = new double[contrast.terms().size()];
        Arrays.setAll(values, i -> value.applyAsDouble(contrast.terms().get(i)));
        return values;
    }

    private double reach(DoubleUnaryOperator function) {
        return Math.min(Solve.firstReach(function, 2 * Math.sqrt(patients[0]), LARGEST_MULTIPLIER), LARGEST_MULTIPLIER);
    }

    /** The root in [0, 1] of y - n p = t p (1 - p), in the form that does not cancel. */
    private double rate(int pool, double multiplier) {
        double t = multiplier * weight[pool];
        double n = patients[pool];
        double y = responders[pool];
        double b = t + n;
        double root = Math.sqrt(Math.max(0, t > 0 ? (t - n) * (t - n) + 4 * t * (n - y) : b * b - 4 * t * y));
        return Math.min(1, b > 0 ? 2 * y / (b + root) : (b - root) / (2 * t));
    }

    private double contrastAt(double multiplier) {
        double sum = 0;
        for (int i = 0; i < weight.length; i++) {
            sum += weight[i] * rate(i, multiplier);
        }
        return sum;
    }

    private double varianceAt(double multiplier) {
        double sum = 0;
        for (int i = 0; i < weight.length; i++) {
            double rate = rate(i, multiplier);
            sum += weight[i] * weight[i] * rate * (1 - rate) / patients[i];
        }
        return sum;
    }

    private double devianceAt(double multiplier) {
        double sum = 0;
        for (int i = 0; i < weight.length; i++) {
            double expected = patients[i] * rate(i, multiplier);
            sum += logTerm(responders[i], expected) + logTerm(patients[i] - responders[i], patients[i] - expected);
        }
        return Math.max(0, 2 * sum);
    }

    private static double logTerm(double observed, double expected) {
        return observed == 0 ? 0 : observed * Math.log(observed / expected);
    }

    private double statisticAt(double multiplier) {
        double distance = estimate - contrastAt(multiplier);
        if (Math.abs(distance) < 1e-13) {
            return 0;
        }
        double variance = varianceAt(multiplier);
        return score
                ? distance / Math.sqrt(variance + prevalenceTerm)
                : Math.copySign(
                        Math.sqrt(devianceAt(multiplier) / (1 + (prevalenceTerm == 0 ? 0 : prevalenceTerm / variance))),
                        distance);
    }

    @Override
    public double z() {
        return statisticAt(nullMultiplier);
    }

    /** The variance of the estimate at the most likely rates under the null hypothesis. */
    double nullVariance() {
        return varianceAt(nullMultiplier) + prevalenceTerm;
    }

    /** Its third central moment there. */
    double nullThirdMoment() {
        double sum = 0;
        for (int i = 0; i < weight.length; i++) {
            double rate = rate(i, nullMultiplier);
            sum += Math.pow(weight[i], 3) * rate * (1 - rate) * (1 - 2 * rate) / (patients[i] * patients[i]);
        }
        return sum;
    }

    @Override
    public Contrast against(double other) {
        return new BinomialContrast(patients, responders, weight, other, prevalenceTerm, score);
    }

    @Override
    public double information() {
        double variance = nullVariance();
        return variance > 0 ? 1 / variance : 0;
    }

    @Override
    public double value() {
        return estimate;
    }

    @Override
    public Estimate estimate(double tail) {
        double critical = Normal.critical(tail);
        return new Estimate(
                estimate,
                Math.sqrt(varianceAt(0) + prevalenceTerm),
                contrastAt(reach(size -> statisticAt(size) - critical)),
                contrastAt(-reach(size -> -statisticAt(-size) - critical)));
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(name + ": weights", weight);
        narrative.show(name + ": patients", patients);
        narrative.show(name + ": responses", responders);
        narrative.show(
                name + ": most likely rates under the null hypothesis",
                IntStream.range(0, weight.length)
                        .mapToDouble(i -> rate(i, nullMultiplier))
                        .toArray());
        narrative.show(
                name + ": estimate, variance at those rates, variance from the prevalence, deviance",
                estimate,
                varianceAt(nullMultiplier),
                prevalenceTerm,
                devianceAt(nullMultiplier));
    }
}
