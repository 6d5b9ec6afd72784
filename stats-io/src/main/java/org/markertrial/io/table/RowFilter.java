package org.markertrial.io.table;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.data.Variable;

/** The rows that are still in the analysis, and the patients who were left out, by reason. */
final class RowFilter {
    private final Map<String, Long> excluded = new LinkedHashMap<>();
    private int[] rows;
    private IntToDoubleFunction weight = row -> 1;

    RowFilter(int size) {
        rows = IntStream.range(0, size).toArray();
    }

    int[] rows() {
        return rows;
    }

    /** Keeps these rows, without counting the others as left out. */
    void select(IntPredicate chosen) {
        rows = Arrays.stream(rows).filter(chosen).toArray();
    }

    /** The patients in those of the rows that are left. */
    long count(IntPredicate among) {
        return (long) Arrays.stream(rows).filter(among).mapToDouble(weight).sum();
    }

    void weigh(double[] weights) {
        weight = row -> weights[row];
    }

    void exclude(String reason, IntPredicate out) {
        for (int row : rows) {
            if (out.test(row)) {
                excluded.merge(reason, count(out), Long::sum);
                rows = Arrays.stream(rows).filter(out.negate()).toArray();
                return;
            }
        }
    }

    List<Exclusion> excluded() {
        return excluded.entrySet().stream()
                .map(entry -> new Exclusion(entry.getKey(), entry.getValue()))
                .toList();
    }

    Variable keep(String name, double[] values) {
        return Variable.of(name, rows.length, i -> values[rows[i]]);
    }
}
