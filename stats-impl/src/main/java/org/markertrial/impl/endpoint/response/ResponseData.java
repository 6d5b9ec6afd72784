package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.CellValues;
import org.markertrial.impl.model.Cells;

/**
 * A binary or normal trial, reduced to totals by cell: over all its patients, and in each stratum if it has strata. With
 * covariates it keeps its patients' rows too.
 */
public abstract sealed class ResponseData implements AnalysisData permits BinaryData, NormalData {
    final CellValues patients;

    /** The cells that can have patients, and their numbers. */
    final Cells held;

    final int[] numbers;
    /** Each stratum's own totals; none if the analysis is not stratified. */
    private final List<ResponseData> strata;

    private final Analysis.Measure measure;
    private @Nullable ResponseSample rows;
    private @Nullable Supplier<SubsetModel> subsets;
    private List<IntToDoubleFunction> markers = List.of();

    ResponseData(Analysis.Measure measure, Cells cells, int strata) {
        this.measure = measure;
        this.strata = strata == 0
                ? List.of()
                : Stream.generate(() -> of(measure, cells, 0)).limit(strata).toList();
        patients = new CellValues(cells);
        held = cells;
        numbers = cells.numbers();
    }

    /** Empty data for the cells that can have patients, with so many strata; 0 for an analysis that is not stratified. */
    static ResponseData of(Analysis.Measure measure, Cells cells, int strata) {
        return measure == Analysis.Measure.MEAN_DIFFERENCE
                ? new NormalData(cells, strata)
                : new BinaryData(measure, cells, strata);
    }

    /** Some rows of real data. With no covariates only their totals are kept, as there may be millions. */
    public static ResponseData of(TrialData data, int[] rows, IntUnaryOperator cellOfRow, Analysis.Measure measure) {
        Variable strata = data.strata();
        if (!data.covariates().isEmpty()) {
            return of(ResponseSample.of(data, rows, cellOfRow, data::weight), measure, strata != null);
        }
        int[] labels = strata == null
                ? new int[0]
                : Arrays.stream(rows)
                        .map(row -> (int) strata.get(row))
                        .sorted()
                        .distinct()
                        .toArray();
        int[] cells = new int[rows.length];
        Arrays.setAll(cells, i -> cellOfRow.applyAsInt(rows[i]));
        ResponseData totals = of(measure, Cells.holding(cells), labels.length);
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            totals.add(
                    strata == null ? 0 : Arrays.binarySearch(labels, (int) strata.get(row)),
                    cells[i],
                    data.outcome().get(row),
                    data.weight(row));
        }
        return totals;
    }

    /** Each row of the sample must have one outcome. */
    static ResponseData of(ResponseSample sample, Analysis.Measure measure, boolean stratified) {
        ResponseData data = of(measure, Cells.holding(sample.cell), stratified ? sample.strata() : 0);
        for (int stratum = 0; stratum < sample.strata(); stratum++) {
            for (int i = sample.starts[stratum]; i < sample.starts[stratum + 1]; i++) {
                data.add(stratum, sample.cell[i], sample.mean[i], (long) sample.count[i]);
            }
        }
        data.rows = sample.covariates.isEmpty() ? null : sample;
        return data;
    }

    /** Each stratum's own totals. Data that are not stratified are one stratum. */
    final List<ResponseData> strata() {
        return stratified() ? strata : List.of(this);
    }

    final boolean stratified() {
        return !strata.isEmpty();
    }

    public final boolean hasCovariates() {
        return rows != null;
    }

    /** Whether comparisons allow for strata or covariates. */
    public final boolean adjusted() {
        return stratified() || hasCovariates();
    }

    /** What a model is fitted to: the patients if they have covariates, and otherwise the totals. */
    final ResponseSample sample() {
        if (rows != null) {
            return rows;
        }

        ResponseSample.Builder totals = new ResponseSample.Builder(strata().size() * numbers.length, List.of());
        for (ResponseData stratum : strata()) {
            for (int cell : numbers) {
                if (stratum.patients.get(cell) > 0) {
                    double mean = stratum.mean(Cells.only(cell));
                    totals.add(cell, stratum.patients.get(cell), mean, stratum.squares(Cells.only(cell), mean), 0);
                }
            }
            totals.nextStratum();
        }
        return totals.build();
    }

    /** The names of the covariates that a model of these patients leaves out. */
    public final List<String> aliased(Cells cells) {
        return sample().within(List.of(cells)).aliased();
    }

    /** Adds this many patients with the same outcome. */
    final void add(int stratum, int cell, double outcome, long count) {
        add(cell, outcome, count);
        if (stratified()) {
            strata.get(stratum).add(cell, outcome, count);
        }
    }

    abstract void add(int cell, double outcome, long count);

    public void clear() {
        for (ResponseData stratum : strata) {
            stratum.clear();
        }
        patients.clear();
    }

    /** Adds another's totals, leaving the strata aside. */
    abstract void addTotals(ResponseData other);

    @Override
    public final AnalysisData plus(AnalysisData other) {
        ResponseData sum = of(measure, held, strata.size());
        for (ResponseData part : List.of(this, (ResponseData) other)) {
            sum.addTotals(part);
            for (int stratum = 0; stratum < strata.size(); stratum++) {
                sum.strata.get(stratum).addTotals(part.strata.get(stratum));
            }
        }
        return sum;
    }

    /** Reports the patients, and what their outcomes add up to. */
    public abstract void measure(ObjDoubleConsumer<Simulation.Measure> record);

    public final double mean(Cells cells) {
        return mean(cells, patients(cells));
    }

    /** The same, given their number. */
    abstract double mean(Cells cells, double count);

    /** The sum of squares about that mean. */
    abstract double squares(Cells cells, double mean);

    /** The estimated variance of one patient's outcome in these cells. */
    public final double variance(Cells cells) {
        return variance(cells, mean(cells));
    }

    /** The same, given their mean. */
    abstract double variance(Cells cells, double mean);

    /** Tests a contrast whose pools all have patients, without adjustment. A pool that mixes the marker groups varies more than others. */
    Contrast test(LinearContrast contrast, TestMethod test) {
        return unpooled(contrast);
    }

    /** Compares two arms within each stratum of each of these disjoint populations. */
    abstract Contrast withinStrata(Arms arms, List<Cells> populations, double nullValue);

    /** Whether a comparison needs more than the plain difference of two means. */
    boolean modelled() {
        return adjusted();
    }

    /** With strata or covariates, this is the z test of the least-squares estimate, whatever test is named. */
    public Contrast contrast(LinearContrast contrast, TestMethod test) {
        for (int i = 0; i < contrast.terms().size(); i++) {
            requirePatients(contrast.terms().get(i).cells());
        }
        return adjusted() ? LeastSquares.robustTest(sample(), contrast) : test(contrast, test);
    }

    /** The z test with each pool's own variance. A simulation makes it millions of times, so it reads each pool once. */
    final Contrast unpooled(LinearContrast contrast) {
        double value = 0;
        double variance = contrast.prevalenceTerm(this::mean);
        for (int i = 0; i < contrast.terms().size(); i++) {
            LinearContrast.Term term = contrast.terms().get(i);
            double count = patients(term.cells());
            double mean = mean(term.cells(), count);
            value += term.weight() * mean;
            variance += term.weight() * term.weight() * (variance(term.cells(), mean) / count);
        }
        return new WaldContrast(value, Math.sqrt(variance), contrast.nullValue(), 1);
    }

    @Override
    public double patients(Cells cells) {
        return patients.sum(cells);
    }

    /** n₁n₀/(n₁ + n₀): a group's weight in a stratified difference. */
    public final double balance(Band group) {
        return patients(group.cells().treated()) * patients(group.cells().control()) / patients(group.cells());
    }

    final void requireArms(Arms arms) {
        requirePatients(arms.first());
        requirePatients(arms.second());
    }

    @Override
    public Contrast effect(Band group) {
        return pooled(group.cells());
    }

    @Override
    public Contrast pooled(Cells population) {
        return withinStrata(Arms.within(population), List.of(population), 0);
    }

    /** Lets a simulation search a continuous marker, for which totals are not enough. */
    final void offer(Supplier<SubsetModel> model, IntToDoubleFunction marker) {
        subsets = model;
        markers = List.of(marker);
    }

    @Override
    public SubsetModel subsets() {
        return Objects.requireNonNull(subsets).get();
    }

    @Override
    public List<IntToDoubleFunction> markers() {
        return markers;
    }

    @Override
    public Contrast strategies(double nullValue, boolean byBand) {
        requireArms(Arms.STRATEGIES);
        if (byBand) {
            return withinStrata(Arms.STRATEGIES, Band.cellsOfEach(Band.ALL), nullValue);
        }
        return modelled()
                ? withinStrata(Arms.STRATEGIES, List.of(Cells.ALL), nullValue)
                : unpooled(LinearContrast.strategies(nullValue));
    }
}
