package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.impl.model.Cells;

/**
 * The rows that a model of a binary or normal outcome is fitted to, stratum by stratum. A row stands for some patients who
 * share a stratum, a cell and their covariates, so it can be one patient or a cell's totals.
 */
public final class ResponseSample {
    final int[] cell;
    final double[] count;
    final double[] mean;

    /** The sum of squares about each row's mean. */
    final double[] squares;

    /** Each row's place in the data that the sample was made from. */
    final int[] row;

    /** Where each stratum starts, then where the last one ends. */
    final int[] starts;

    /** By their values in each {@link #row}. */
    final List<Variable> covariates;

    private ResponseSample(Builder rows) {
        cell = Arrays.copyOf(rows.cell, rows.size);
        count = Arrays.copyOf(rows.count, rows.size);
        mean = Arrays.copyOf(rows.mean, rows.size);
        squares = Arrays.copyOf(rows.squares, rows.size);
        row = Arrays.copyOf(rows.row, rows.size);
        starts = rows.nextStratum().starts.build().toArray();
        covariates = rows.covariates;
    }

    /** Collects rows. A row or a stratum with no patients is left out. */
    static final class Builder {
        private final int[] cell;
        private final double[] count;
        private final double[] mean;
        private final double[] squares;
        private final int[] row;
        private final IntStream.Builder starts = IntStream.builder().add(0);
        private final List<Variable> covariates;
        private int size;
        private int lastStart;

        Builder(int capacity, List<Variable> covariates) {
            this.covariates = covariates;
            cell = new int[capacity];
            count = new double[capacity];
            mean = new double[capacity];
            squares = new double[capacity];
            row = new int[capacity];
        }

        Builder nextStratum() {
            if (size > lastStart) {
                starts.add(size);
                lastStart = size;
            }
            return this;
        }

        void add(int inCell, double patients, double outcome, double spread, int fromRow) {
            if (patients > 0) {
                cell[size] = inCell;
                count[size] = patients;
                mean[size] = outcome;
                squares[size] = spread;
                row[size++] = fromRow;
            }
        }

        ResponseSample build() {
            return new ResponseSample(this);
        }
    }

    /** One row for each of these rows of some data, whose strata are labelled by whole numbers from 0. */
    static ResponseSample of(
            int[] rows,
            IntUnaryOperator stratum,
            IntUnaryOperator cell,
            IntToDoubleFunction count,
            IntToDoubleFunction outcome,
            List<Variable> covariates) {
        long[] keys = new long[rows.length];
        Arrays.setAll(keys, i -> (long) stratum.applyAsInt(rows[i]) << 32 | rows[i]);
        Arrays.sort(keys);
        Builder sample = new Builder(rows.length, covariates);
        for (int i = 0; i < keys.length; i++) {
            if (i > 0 && keys[i] >> 32 != keys[i - 1] >> 32) {
                sample.nextStratum();
            }
            int row = (int) keys[i];
            sample.add(cell.applyAsInt(row), count.applyAsDouble(row), outcome.applyAsDouble(row), 0, row);
        }
        return sample.build();
    }

    /** The given rows of real data, each standing for {@code count} patients. */
    public static ResponseSample of(TrialData data, int[] rows, IntUnaryOperator cellOfRow, IntToDoubleFunction count) {
        Variable strata = data.strata();
        return of(
                rows,
                row -> strata == null ? 0 : (int) strata.get(row),
                cellOfRow,
                count,
                data.outcome()::get,
                data.covariates());
    }

    /** The patients of these disjoint populations, each with strata of its own. */
    ResponseSample within(List<Cells> populations) {
        Builder part = new Builder(size(), covariates);
        for (Cells population : populations) {
            for (int stratum = 0; stratum < strata(); stratum++) {
                for (int i = starts[stratum]; i < starts[stratum + 1]; i++) {
                    part.add(cell[i], population.flag(cell[i]) * count[i], mean[i], squares[i], row[i]);
                }
                part.nextStratum();
            }
        }
        return part.build();
    }

    /** Each patient so many times over and in another cell, with its position here as its row. */
    ResponseSample relabelled(IntUnaryOperator times, IntUnaryOperator cellAt, List<Variable> byPosition) {
        Builder other = new Builder(size(), byPosition);
        for (int stratum = 0; stratum < strata(); stratum++) {
            for (int i = starts[stratum]; i < starts[stratum + 1]; i++) {
                other.add(cellAt.applyAsInt(i), times.applyAsInt(i), mean[i], 0, i);
            }
            other.nextStratum();
        }
        return other.build();
    }

    /** The same for patients with no covariates, who are then merged into one row for each of the first four cells of a stratum. */
    ResponseSample totals(IntUnaryOperator times, IntUnaryOperator cellAt) {
        Builder totals = new Builder(4 * strata(), List.of());
        for (int stratum = 0; stratum < strata(); stratum++) {
            double origin = mean[starts[stratum]];
            double[] sums = new double[12];
            for (int i = starts[stratum]; i < starts[stratum + 1]; i++) {
                int at = 3 * cellAt.applyAsInt(i);
                double patients = times.applyAsInt(i);
                sums[at] += patients;
                sums[at + 1] += patients * (mean[i] - origin);
                sums[at + 2] += patients * (mean[i] - origin) * (mean[i] - origin);
            }
            for (int at = 0; at < sums.length; at += 3) {
                double shift = sums[at + 1] / sums[at];
                totals.add(at / 3, sums[at], origin + shift, Math.max(0, sums[at + 2] - shift * sums[at + 1]), 0);
            }
            totals.nextStratum();
        }
        return totals.build();
    }

    int size() {
        return cell.length;
    }

    int strata() {
        return starts.length - 1;
    }

    double patients(Cells cells) {
        return sum(i -> cells.flag(cell[i]));
    }

    /** The sum over patients of a function of their row's position. */
    double sum(IntToDoubleFunction value) {
        double sum = 0;
        for (int i = 0; i < size(); i++) {
            sum += count[i] * value.applyAsDouble(i);
        }
        return sum;
    }

    /** A model's terms: the covariates, then an indicator of each of these sets of cells. */
    double[][] terms(List<Cells> indicators) {
        double[][] columns = new double[covariates.size() + indicators.size()][size()];
        int term = 0;
        for (Variable covariate : covariates) {
            double[] column = columns[term++];
            for (int i = 0; i < column.length; i++) {
                column[i] = covariate.get(row[i]);
            }
        }
        for (Cells indicator : indicators) {
            double[] column = columns[term++];
            for (int i = 0; i < column.length; i++) {
                column[i] = indicator.flag(cell[i]);
            }
        }
        return columns;
    }

    /** The regression on the strata and covariates alone. */
    Projection projection() {
        return new Projection(starts, count, terms(List.of()));
    }

    /** The names of the covariates that no model of these patients can estimate. */
    List<String> aliased() {
        Projection projection = projection();
        return IntStream.range(0, covariates.size())
                .filter(term -> !projection.estimates(term))
                .mapToObj(term -> covariates.get(term).name())
                .toList();
    }
}
