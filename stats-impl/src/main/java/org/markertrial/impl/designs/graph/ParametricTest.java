package org.markertrial.impl.designs.graph;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.numerics.MultivariateNormal;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Information;

/**
 * The hypotheses of one intersection that share an endpoint, in any of the arms. At each analysis their Bonferroni levels are raised by one
 * factor, until together they spend what they would have spent apart (docs/methods-graph.md, "The parametric test").
 */
public final class ParametricTest {
    private static final double TOLERANCE = 1e-11;

    private final Family family;
    private final Information information;
    private final Map<Integer, Boundary> members;

    /** The statistics of the analyses that are solved, the latest first, each with its boundary. */
    private final Map<Statistic, Double> solved = new TreeMap<>(
            Comparator.comparingInt((Statistic each) -> -each.analysis).thenComparingInt(Statistic::hypothesis));

    private int analysesSolved;

    private record Statistic(int hypothesis, int analysis) {}

    /** {@code members} have their Bonferroni boundaries, in the order of the hypotheses. */
    ParametricTest(Family family, Information information, Map<Integer, Boundary> members) {
        this.family = family;
        this.information = information;
        this.members = members;
    }

    synchronized double critical(int hypothesis, int analysis) {
        solveBefore(analysis + 1);
        return solved.getOrDefault(new Statistic(hypothesis, analysis), Double.POSITIVE_INFINITY);
    }

    /**
     * The logarithm of what an analysis may spend, over what it would if a hypothesis's boundary lay at a p-value. It is
     * not negative just when that p-value crosses.
     */
    public synchronized double room(int hypothesis, int analysis, double p) {
        solveBefore(analysis);
        Step step = new Step(analysis);
        double nominal = step.nominal(new Statistic(hypothesis, analysis));
        return nominal == 0 ? Math.log(Double.MIN_NORMAL) : -step.excess(Math.log(p / nominal));
    }

    private void solveBefore(int analysis) {
        for (; analysesSolved < analysis; analysesSolved++) {
            Parallel.checkpoint();
            Step step = new Step(analysesSolved);
            double factor = step.solve();
            step.statistics.forEach(
                    each -> solved.put(each, factor == 1 ? step.bonferroni(each) : step.raised(each, factor)));
        }
    }

    private double correlation(Statistic first, Statistic second) {
        Information.Overlap overlap = information.overlap();
        return overlap.shared(first.hypothesis, second.hypothesis, Math.min(first.analysis, second.analysis))
                / Math.sqrt(overlap.shared(first.hypothesis, first.hypothesis, first.analysis)
                        * overlap.shared(second.hypothesis, second.hypothesis, second.analysis));
    }

    /** One analysis, after those that are solved. */
    private final class Step {
        private final int analysis;
        private final List<Statistic> statistics;
        private final List<Statistic> earlier;
        private final double due;

        /** For each statistic, those that decide whether it is the first to cross: itself, those before it, and the earlier ones. */
        private final List<MultivariateNormal> firsts;

        Step(int analysis) {
            this.analysis = analysis;
            statistics = members.keySet().stream()
                    .map(member -> new Statistic(member, analysis))
                    .filter(each -> nominal(each) > 0)
                    .toList();
            earlier = solved.keySet().stream()
                    .filter(each -> each.analysis < analysis)
                    .toList();
            due = members.values().stream()
                    .mapToDouble(own -> own.spentBy(analysis) - own.spentBy(analysis - 1))
                    .sum();
            firsts = IntStream.range(0, statistics.size())
                    .mapToObj(first -> distribution(order(first)))
                    .toList();
        }

        private List<Statistic> order(int first) {
            return Stream.of(List.of(statistics.get(first)), statistics.subList(0, first), earlier)
                    .flatMap(List::stream)
                    .toList();
        }

        /** The first statistic has its sign turned, so that it too must lie below a limit. */
        private MultivariateNormal distribution(List<Statistic> order) {
            double[][] matrix = new double[order.size()][order.size()];
            for (int i = 0; i < order.size(); i++) {
                for (int j = 0; j < order.size(); j++) {
                    matrix[i][j] = ((i == 0) == (j == 0) ? 1 : -1) * correlation(order.get(i), order.get(j));
                }
            }
            List<String> names = members.keySet().stream().map(family::name).toList();
            String refusal =
                    "No trial could give the `events` of " + Words.quoted(names) + " up to analysis " + (analysis + 1)
                            + ", with what they share: the events in some band would fall from one look to the next, or be negative.";
            return MultivariateNormal.of(matrix).orElseThrow(() -> new InvalidInputException("events", refusal));
        }

        double bonferroni(Statistic statistic) {
            return Objects.requireNonNull(members.get(statistic.hypothesis)).at(analysis);
        }

        double nominal(Statistic statistic) {
            return Normal.above(bonferroni(statistic));
        }

        double raised(Statistic statistic, double factor) {
            return Normal.critical(Math.min(1 - 1e-9, factor * nominal(statistic)));
        }

        /** The logarithm of the chance of first crossing here, over what is due. */
        double excess(double logFactor) {
            Map<Statistic, Double> limits = new HashMap<>(solved);
            statistics.forEach(each -> limits.put(each, raised(each, Math.exp(logFactor))));
            double chance = 0;
            for (int first = 0; first < statistics.size(); first++) {
                double[] below = order(first).stream()
                        .mapToDouble(each -> Objects.requireNonNull(limits.get(each)))
                        .toArray();
                below[0] = -below[0];
                chance += firsts.get(first).below(below);
            }
            return Math.log(Math.max(1e-300, chance) / due);
        }

        /** The factor is never below 1, and no level can be above all that has been spent. */
        double solve() {
            if (statistics.isEmpty()) {
                return 1;
            }
            double total = members.values().stream()
                    .mapToDouble(own -> own.spentBy(analysis))
                    .sum();
            double most = Math.log(
                    total / statistics.stream().mapToDouble(this::nominal).max().orElseThrow());
            Map<Double, Double> seen = new HashMap<>();
            DoubleUnaryOperator excess = at -> seen.computeIfAbsent(at, this::excess);
            if (most <= TOLERANCE || excess.applyAsDouble(0) >= 0) {
                return 1;
            }
            return Math.exp(excess.applyAsDouble(most) <= 0 ? most : Solve.root(excess, 0, most, TOLERANCE));
        }
    }
}
