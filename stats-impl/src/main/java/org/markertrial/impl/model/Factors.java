package org.markertrial.impl.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.impl.numerics.Solve;

/** A scenario's prognostic factors, with those that a design's randomisation, and so its analysis, is stratified by. */
public final class Factors {
    /** Patients on whom the factors have one combined effect, with their share of a stratum. */
    public record RiskGroup(double share, double effect) {}

    /** The strata whose patients are alike, taken together, with their share of all the patients. */
    public record Stratum(double share, List<RiskGroup> groups) {
        /** The mean over these patients of a function of the factors' effect. */
        public double average(DoubleUnaryOperator function) {
            double sum = 0;
            for (RiskGroup group : groups) {
                sum += group.share * function.applyAsDouble(group.effect);
            }
            return sum;
        }
    }

    private final List<PrognosticFactor> all;
    private final List<String> by;
    private final boolean additive;
    private final List<Stratum> distinctStrata;

    public Factors(TrialModel scenario, Randomization randomization) {
        // Sorted, so that no draw depends on the order in which a plan or a record lists them.
        all = scenario.factors().stream()
                .sorted(Comparator.comparing(PrognosticFactor::name))
                .toList();
        by = named(randomization);
        additive = scenario.endpoint() == Endpoint.NORMAL;
        List<String> names = all.stream().map(PrognosticFactor::name).toList();
        for (String name : by) {
            Require.that(
                    names.contains(name),
                    "by",
                    "`by` names \"" + name + "\", but "
                            + (names.isEmpty()
                                    ? "the scenario has no `factors`."
                                    : "the scenario's `factors` are " + Words.list(names, "and") + "."));
        }
        List<RiskGroup> within = combine(false);
        distinctStrata = combine(true).stream()
                .map(stratum -> new Stratum(
                        stratum.share,
                        within.stream()
                                .map(group -> new RiskGroup(group.share, both(stratum.effect, group.effect)))
                                .toList()))
                .toList();
    }

    /** The prognostic factors that a randomisation names. */
    public static List<String> named(Randomization randomization) {
        return randomization.by().stream()
                .filter(name -> !name.equals(Randomization.MARKER))
                .toList();
    }

    /** The distribution of the combined effect of the factors that stratify, or of the others. */
    private List<RiskGroup> combine(boolean stratifying) {
        Map<Double, Double> shares = Map.of(none(), 1.0);
        for (PrognosticFactor factor : all) {
            if (stratifies(factor) == stratifying) {
                double[] own = shares(factor);
                double[] effects = effects(factor);
                Map<Double, Double> next = new TreeMap<>();
                shares.forEach((effect, share) -> {
                    for (int level = 0; level < own.length; level++) {
                        next.merge(both(effect, effects[level]), share * own[level], Double::sum);
                    }
                });
                shares = next;
            }
        }
        return shares.entrySet().stream()
                .map(entry -> new RiskGroup(entry.getValue(), entry.getKey()))
                .toList();
    }

    /** Scaled to add up to 1 exactly. */
    public static double[] shares(PrognosticFactor factor) {
        double total = factor.shares().stream().mapToDouble(Double::doubleValue).sum();
        return factor.shares().stream().mapToDouble(share -> share / total).toArray();
    }

    public List<PrognosticFactor> all() {
        return all;
    }

    public boolean stratifies(PrognosticFactor factor) {
        return by.contains(factor.name());
    }

    /** The number of strata; 0 if the analysis is not stratified. */
    public int strata() {
        return by.isEmpty()
                ? 0
                : all.stream()
                        .filter(this::stratifies)
                        .mapToInt(factor -> factor.levels().size())
                        .reduce(1, Math::multiplyExact);
    }

    /** What large-sample theory needs of the strata. There is one if the analysis is not stratified. */
    public List<Stratum> distinctStrata() {
        return distinctStrata;
    }

    /** The mean over all patients of a function of the factors' effect. */
    public double average(DoubleUnaryOperator function) {
        double sum = 0;
        for (Stratum stratum : distinctStrata) {
            sum += stratum.share * stratum.average(function);
        }
        return sum;
    }

    /** The response rate of all patients, given that of one on whom the factors have no effect. */
    double averaged(double rate) {
        return average(effect -> shift(rate, effect));
    }

    /** The inverse of {@link #averaged}. A rate outside its range is given back. */
    double rateFor(double averaged) {
        return all.isEmpty() || averaged <= 0 || averaged >= averaged(1)
                ? averaged
                : Solve.root(base -> averaged(base) - averaged, 0, 1);
    }

    public DoubleSummaryStatistics effects() {
        return distinctStrata.stream()
                .flatMap(stratum -> stratum.groups.stream())
                .mapToDouble(RiskGroup::effect)
                .summaryStatistics();
    }

    /** The effect that changes nothing. */
    public double none() {
        return additive ? 0 : 1;
    }

    /** That of each level. */
    public double[] effects(PrognosticFactor factor) {
        double[] effects = new double[factor.levels().size()];
        Arrays.setAll(
                effects,
                level -> factor.effect().isEmpty() ? none() : factor.effect().get(level));
        return effects;
    }

    public double both(double effect, double other) {
        return additive ? effect + other : effect * other;
    }

    /** A mean outcome, or a response rate, after an effect. */
    public double shift(double mean, double effect) {
        return additive ? mean + effect : effect == 1 ? mean : mean * effect / (1 - mean + mean * effect);
    }
}
