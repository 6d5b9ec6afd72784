package org.markertrial.impl.endpoint.response;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.response.MeanDifference.Arm;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.CellValues;
import org.markertrial.impl.model.Cells;

/**
 * Patients, means and sums of squares by cell, updated by Welford's method. The score, Wald and likelihood-ratio tests all order
 * samples as the t test does, which is exact. The default tests pool variances only among groups of equal size
 * (docs/methods-tests.md, "A mean").
 */
public final class NormalData extends ResponseData {
    /** The largest cell may be so many times the smallest in an interaction that pools their variances. */
    private static final double EQUAL_CELLS = 1.1;

    private final CellValues means;
    private final CellValues squares;

    /** By the arms and the populations. A real trial's data never change, and only they have covariates. */
    private final Map<List<Object>, MeanDifference> fitted = new HashMap<>();

    NormalData(Cells cells, int strata) {
        super(Analysis.Measure.MEAN_DIFFERENCE, cells, strata);
        means = new CellValues(cells);
        squares = new CellValues(cells);
    }

    @Override
    public void clear() {
        super.clear();
        means.clear();
        squares.clear();
    }

    @Override
    void add(int cell, double outcome, long count) {
        double added = (double) count;
        double before = outcome - means.get(cell);
        patients.add(cell, added);
        means.add(cell, before * (added / patients.get(cell)));
        squares.add(cell, added * before * (outcome - means.get(cell)));
    }

    @Override
    void addTotals(ResponseData other) {
        NormalData more = (NormalData) other;
        for (int cell : numbers) {
            if (more.patients.get(cell) > 0) {
                add(cell, more.means.get(cell), (long) more.patients.get(cell));
                squares.add(cell, more.squares.get(cell));
            }
        }
    }

    @Override
    double mean(Cells cells, double total) {
        double mean = 0;
        double count = 0;
        Cells own = cells.and(held);
        for (int cell = own.first(); cell < Cells.COUNT; cell = own.after(cell)) {
            if (patients.get(cell) > 0) {
                count += patients.get(cell);
                mean += (means.get(cell) - mean) * (patients.get(cell) / count);
            }
        }
        return mean;
    }

    @Override
    double squares(Cells cells, double mean) {
        double sum = 0;
        Cells own = cells.and(held);
        for (int cell = own.first(); cell < Cells.COUNT; cell = own.after(cell)) {
            double deviation = means.get(cell) - mean;
            sum += squares.get(cell) + patients.get(cell) * deviation * deviation;
        }
        return sum;
    }

    @Override
    double variance(Cells cells, double mean) {
        if (patients(cells) < 2) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE, cells);
        }
        return squares(cells, mean) / (patients(cells) - 1);
    }

    /** The difference within each stratum of each of these populations. */
    private MeanDifference difference(Arms arms, List<Cells> populations) {
        requireArms(arms);
        if (!adjusted() && populations.size() == 1) {
            double first = mean(arms.first());
            double second = mean(arms.second());
            return new MeanDifference(
                    first - second, arm(arms.first(), first), arm(arms.second(), second), patients(arms.cells()) - 2);
        }
        Supplier<MeanDifference> fit = () -> LeastSquares.difference(sample(), arms, populations);
        return hasCovariates() ? fitted.computeIfAbsent(List.of(arms, populations), key -> fit.get()) : fit.get();
    }

    private Arm arm(Cells cells, double mean) {
        return Arm.of(patients(cells), squares(cells, mean));
    }

    private MeanDifference difference(Arms arms) {
        return difference(arms, List.of(arms.cells()));
    }

    /** A weighted sum of the effects in positives and in negatives. */
    private SumOfDifferences byMarker(double positive, double negative) {
        return new SumOfDifferences(List.of(
                difference(Arms.within(Cells.POSITIVE)).times(positive),
                difference(Arms.within(Cells.NEGATIVE)).times(negative)));
    }

    /** A group in which the outcome hardly varies, or that has a patient in each arm, still has its part in the effect of all. */
    @Override
    public void requireComparable(Band group) {
        Arms arms = Arms.within(group.cells());
        requireArms(arms);
        if (adjusted()) {
            difference(arms);
        }
    }

    /** Whether there is a difference to estimate. */
    private boolean comparable(Arms arms) {
        try {
            return patients(arms.first()) > 0
                    && patients(arms.second()) > 0
                    && (!adjusted() || difference(arms).unit() > 0);
        } catch (NotAnalysable none) {
            return false;
        }
    }

    @Override
    Contrast withinStrata(Arms arms, List<Cells> populations, double nullValue) {
        return new SumOfDifferences(List.of(difference(arms, populations))).student(nullValue);
    }

    @Override
    public Contrast common(List<Band> groups) {
        List<MeanDifference> differences = new ArrayList<>(groups.size());
        compared(groups).forEach(group -> differences.add(difference(Arms.within(group.cells()))));
        return SumOfDifferences.common(differences).student(0);
    }

    @Override
    public Contrast byDefault(ArmComparison comparison, DefaultTest rule) {
        // The classical test of two strategies is a z test, whatever their sizes.
        boolean pools = comparison.classical() instanceof StudentContrast;
        for (Cells population : comparison.populations()) {
            Arms arms = comparison.arms().in(population);
            pools = pools && (rule.pools(patients(arms.first()), patients(arms.second())) || !comparable(arms));
        }
        if (pools) {
            return comparison.classical();
        }
        List<MeanDifference> differences = new ArrayList<>();
        for (Cells population : comparison.populations()) {
            Arms arms = comparison.arms().in(population);
            if (comparable(arms)) {
                differences.add(difference(arms));
            }
        }
        return SumOfDifferences.common(differences).welch(comparison.nullValue(), comparison.classical());
    }

    @Override
    public Contrast interaction(TestMethod test) {
        return byMarker(1, -1).student(0);
    }

    @Override
    public Contrast interactionByDefault(Contrast classical, DefaultTest rule) {
        DoubleSummaryStatistics sizes =
                Cells.split(Cells.KNOWN).stream().mapToDouble(this::patients).summaryStatistics();
        return sizes.getMax() <= EQUAL_CELLS * sizes.getMin()
                ? classical
                : byMarker(1, -1).welch(0, classical);
    }

    /** Both groups' effects use the variance pooled over all four cells, as a linear model does. */
    @Override
    public boolean groupsShareTerms() {
        return adjusted();
    }

    @Override
    public Estimate effectBeside(Band group, TestMethod test, double tail) {
        return byMarker(group.marker(), 1 - group.marker()).student(0).estimate(tail);
    }

    /** The variance in one arm of one marker group, about that group's model. */
    public double residualVariance(Band group, Cells arm) {
        if (!adjusted()) {
            return variance(arm);
        }
        MeanDifference fit = difference(Arms.within(group.cells()));
        Arm own = arm.within(Cells.TREATED) ? fit.first() : fit.second();
        return own.squares() / patients(arm) * patients(group.cells()) / fit.freedom();
    }

    /** The standard deviation about a group's model. */
    public double pooledSd(Band group) {
        MeanDifference fit = difference(Arms.within(group.cells()));
        return Math.sqrt(fit.squares() / fit.freedom());
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        record.accept(Simulation.Measure.PATIENTS, patients(Cells.ALL));
        record.accept(Simulation.Measure.MEAN_OUTCOME, mean(Cells.ALL));
    }
}
