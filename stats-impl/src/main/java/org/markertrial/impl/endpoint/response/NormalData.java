package org.markertrial.impl.endpoint.response;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.CellValues;
import org.markertrial.impl.model.Cells;

/** Patients, means and sums of squares by cell, updated by Welford's method. */
public final class NormalData extends ResponseData {

    private final CellValues means;
    private final CellValues squares;

    private final List<NormalData> strata;

    /** By the arms and the populations. A real trial's data never change, and only they have covariates. */
    private final Map<List<Object>, LeastSquares> fitted = new HashMap<>();

    NormalData(Cells cells, int strata) {
        super(cells);
        this.strata = strata == 0
                ? List.of()
                : Stream.generate(() -> new NormalData(cells, 0)).limit(strata).toList();

        means = new CellValues(cells);
        squares = new CellValues(cells);
    }

    @Override
    List<NormalData> strata() {
        return strata;
    }

    @Override
    public void clear() {
        for (NormalData stratum : strata) {
            stratum.clear();
        }
        patients.clear();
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
    double squares(Cells cells) {
        double mean = mean(cells);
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
        return squares(cells) / (patients(cells) - 1);
    }

    /** The score, Wald and likelihood-ratio tests all order samples as the t test does, which is exact. */
    @Override
    Contrast test(LinearContrast contrast, TestMethod test) {
        double sum = 0;
        double freedom = 0;
        for (int i = 0; i < contrast.terms().size(); i++) {
            LinearContrast.Term term = contrast.terms().get(i);
            if (term.cells().arm() != null) {
                // A pool that mixes the marker groups has a larger variance than one that does not.
                return unpooled(contrast);
            }
            sum += squares(term.cells());
            freedom += patients(term.cells()) - 1;
        }
        if (sum <= 0 || freedom < 1) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        double pooled = sum / freedom;
        double stdError = Math.sqrt(contrast.variance(this::mean, cells -> pooled / patients(cells)));
        return new StudentContrast(contrast.value(this::mean), 0, stdError, freedom);
    }

    /** A group in which the outcome hardly varies, or that has a patient in each arm, still has its part in the effect of all. */
    @Override
    public void requireComparable(Band group) {
        Arms arms = Arms.within(group.cells());
        requireArms(arms);
        if (adjusted()) {
            fit(arms);
        }
    }

    private LeastSquares fit(Arms arms, List<Cells> populations) {
        requireArms(arms);
        Supplier<LeastSquares> fit =
                () -> new LeastSquares(sample(), populations, List.of(arms.first(), arms.second()));
        return hasCovariates() ? fitted.computeIfAbsent(List.of(arms, populations), key -> fit.get()) : fit.get();
    }

    private List<LeastSquares> fitEachBand() {
        return Band.KNOWN.stream()
                .map(band -> fit(Arms.within(band.cells()), List.of(band.cells())))
                .toList();
    }

    /** The t test of a weighted sum of some models' differences, with the variance pooled over the models. */
    private static Contrast student(List<LeastSquares> fits, double nullValue, double... weights) {
        double value = 0;
        double variance = 0;
        double squares = 0;
        double freedom = 0;
        for (int i = 0; i < weights.length; i++) {
            LeastSquares fit = fits.get(i);
            value += weights[i] * fit.difference();
            variance += weights[i] * weights[i] * fit.differenceVariance();
            squares += fit.residualSquares(Cells.ALL);
            freedom += fit.freedom();
        }
        if (squares <= 0 || freedom < 1) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return new StudentContrast(value, nullValue, Math.sqrt(variance * squares / freedom), freedom);
    }

    @Override
    Contrast withinStrata(Arms arms, List<Cells> populations, double nullValue) {
        return student(List.of(fit(arms, populations)), nullValue, 1);
    }

    /**
     * The groups are weighted by their sizes, as in a linear model. Their precisions would give the effect in the group that
     * varies least, and not that in all patients.
     */
    @Override
    public Contrast common(List<Band> groups) {
        List<Band> compared = compared(groups);
        if (adjusted()) {
            List<LeastSquares> fits = compared.stream()
                    .map(band -> fit(Arms.within(band.cells()), List.of(band.cells())))
                    .toList();
            double total = fits.stream()
                    .mapToDouble(fit -> 1 / fit.differenceVariance())
                    .sum();
            return student(
                    fits,
                    0,
                    fits.stream()
                            .mapToDouble(fit -> 1 / fit.differenceVariance() / total)
                            .toArray());
        }
        DoubleSummaryStatistics balances = new DoubleSummaryStatistics();
        compared.forEach(band -> balances.accept(balance(band)));
        double total = balances.getSum();
        List<LinearContrast.Term> terms = new ArrayList<>(2 * compared.size());
        for (Band band : compared) {
            terms.add(new LinearContrast.Term(band.cells().treated(), balance(band) / total, 0));
            terms.add(new LinearContrast.Term(band.cells().control(), -balance(band) / total, 0));
        }
        return test(new LinearContrast(terms, 0, 0), TestMethod.SCORE);
    }

    @Override
    public Contrast byDefault(ArmComparison comparison, DefaultTest rule) {
        return new NormalDefault(this, rule).compare(comparison);
    }

    @Override
    public Contrast interactionByDefault(Contrast classical, DefaultTest rule) {
        return new NormalDefault(this, rule).interaction(classical);
    }

    /** The model of one comparison on its own. */
    LeastSquares fit(Arms arms) {
        return fit(arms, List.of(arms.cells()));
    }

    /** Whether there is a difference to estimate. */
    boolean comparable(Arms arms) {
        try {
            return patients(arms.first()) > 0 && patients(arms.second()) > 0 && weight(arms) > 0;
        } catch (NotAnalysable none) {
            return false;
        }
    }

    /** A difference's weight among others: the inverse of its variance, for an outcome of unit variance. */
    double weight(Arms arms) {
        return adjusted()
                ? 1 / fit(arms).differenceVariance()
                : patients(arms.first()) * patients(arms.second()) / patients(arms.cells());
    }

    /** The residual variance of these comparisons together. */
    double pooledVariance(List<Arms> comparisons) {
        List<LeastSquares> fits = comparisons.stream().map(this::fit).toList();
        return fits.stream().mapToDouble(fit -> fit.residualSquares(Cells.ALL)).sum()
                / fits.stream().mapToDouble(LeastSquares::freedom).sum();
    }

    @Override
    Contrast modelledInteraction(TestMethod test) {
        return student(fitEachBand(), 0, 1, -1);
    }

    /** Both groups' effects use the variance pooled over all four cells, as a linear model does. */
    @Override
    public boolean groupsShareTerms() {
        return adjusted();
    }

    @Override
    public Estimate effectBeside(Band group, TestMethod test, double tail) {
        if (adjusted()) {
            return student(fitEachBand(), 0, group.marker(), 1 - group.marker()).estimate(tail);
        }
        Cells own = group.cells();
        List<LinearContrast.Term> terms = LinearContrast.INTERACTION.terms().stream()
                .map(term -> new LinearContrast.Term(
                        term.cells(),
                        !term.cells().within(own) ? 0 : term.cells().within(Cells.TREATED) ? 1 : -1,
                        0))
                .toList();
        return contrast(new LinearContrast(terms, 0, 0), test).estimate(tail);
    }

    /** The variance in one arm of one marker group, about that group's model. */
    public double residualVariance(Band group, Cells arm) {
        if (!adjusted()) {
            return variance(arm);
        }
        LeastSquares fit = fit(Arms.within(group.cells()), List.of(group.cells()));
        return fit.residualSquares(arm) / patients(arm) * patients(group.cells()) / fit.freedom();
    }

    /** The standard deviation about a group's model. */
    public double pooledSd(Band group) {
        LeastSquares fit = fit(Arms.within(group.cells()), List.of(group.cells()));
        return Math.sqrt(fit.residualSquares(Cells.ALL) / fit.freedom());
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        record.accept(Simulation.Measure.PATIENTS, patients(Cells.ALL));
        record.accept(Simulation.Measure.MEAN_OUTCOME, mean(Cells.ALL));
    }
}
