package org.markertrial.impl.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ScenarioPrior;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.random.Draws;

/** The rows of a prior that have any weight, as models. The weights add up to 1. Work on each row may use so many {@code threads}. */
public record Prior(List<Row> rows, int threads) {
    /** {@code number} is its place among the rows that were given, from 1. */
    public record Row(TrialModel scenario, double weight, int number, Map<String, Double> values) {
        /** Does some work on it. A refusal says which row it is of. */
        public <T> T named(Function<TrialModel, T> work) {
            try {
                return work.apply(scenario);
            } catch (InvalidInputException unfit) {
                throw new InvalidInputException(
                        unfit.argument(), "In row " + number + " of the prior: " + unfit.getMessage());
            }
        }
    }

    /** A scenario as a prior. One that is known has a single row. */
    public static Prior of(Scenario scenario, int threads) {
        List<ScenarioPrior.Row> given =
                scenario instanceof ScenarioPrior prior ? prior.rows() : List.of(ScenarioPrior.Row.of(scenario, 1));
        double total = given.stream().mapToDouble(ScenarioPrior.Row::weight).sum();
        return new Prior(
                IntStream.range(0, given.size())
                        .filter(row -> given.get(row).weight() > 0)
                        .mapToObj(row -> new Row(
                                TrialModel.of(given.get(row).scenario()),
                                given.get(row).weight() / total,
                                row + 1,
                                given.get(row).values()))
                        .toList(),
                threads);
    }

    /** A scenario that is known. */
    public static Prior of(TrialModel scenario) {
        return new Prior(List.of(new Row(scenario, 1, 1, Map.of())), 1);
    }

    public int size() {
        return rows.size();
    }

    public Prior map(UnaryOperator<TrialModel> change) {
        return new Prior(
                rows.stream()
                        .map(row -> new Row(row.named(change), row.weight, row.number, row.values))
                        .toList(),
                threads);
    }

    /** Something of each row, found on several threads. The refusal is that of the first row to have one. */
    public <T> List<T> each(Function<TrialModel, T> work) {
        AtomicReferenceArray<@Nullable T> found = new AtomicReferenceArray<>(size());
        Parallel.run(size(), new Execution(threads, done -> {}), () -> found, (shared, row) -> {
            try {
                shared.set(row, work.apply(rows.get(row).scenario));
            } catch (InvalidInputException unfit) {
                // It is raised again below, in order.
            }
        });
        return IntStream.range(0, size())
                .mapToObj(row -> Objects.requireNonNullElseGet(
                        found.get(row), () -> rows.get(row).named(work)))
                .toList();
    }

    /** The mean of a figure, which is given by the row's place. */
    public double mean(IntToDoubleFunction figure) {
        return IntStream.range(0, size())
                .mapToDouble(row -> rows.get(row).weight * figure.applyAsDouble(row))
                .sum();
    }

    /** The mean of a figure of something that each row has; null unless they all have it. */
    public <T> @Nullable Double meanOf(List<T> each, Function<T, @Nullable Double> figure) {
        return each.stream().map(figure).anyMatch(Objects::isNull)
                ? null
                : mean(row -> Objects.requireNonNull(figure.apply(each.get(row))));
    }

    /** Finds the place of the row that a simulated trial draws, from a stream of its own. Its patients' stream is as in any scenario. */
    public LongToIntFunction draws(long seed) {
        double[] limits = rows.stream().mapToDouble(Row::weight).toArray();
        for (int row = 1; row < limits.length; row++) {
            limits[row] += limits[row - 1];
        }
        long own = new Draws(seed, Integer.MIN_VALUE).bits();
        return trial -> {
            int place = Arrays.binarySearch(limits, new Draws(own, trial).uniform());
            return Math.min(limits.length - 1, place < 0 ? -place - 1 : place + 1);
        };
    }

    /** At most so many rows that stand for them all: those at evenly spaced quantiles, when their places are in this order. */
    public Prior thinned(int most, Comparator<Integer> order) {
        if (size() <= most) {
            return this;
        }
        List<Row> kept = new ArrayList<>();
        double sum = 0;
        for (int place : IntStream.range(0, size()).boxed().sorted(order).toList()) {
            Row row = rows.get(place);
            long quantiles = Math.round(most * (sum + row.weight)) - Math.round(most * sum);
            sum += row.weight;
            if (quantiles > 0) {
                kept.add(new Row(row.scenario, quantiles / (double) most, row.number, row.values));
            }
        }
        return new Prior(kept, threads);
    }
}
